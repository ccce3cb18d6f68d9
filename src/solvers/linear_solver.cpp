#include "solvers/linear_solver.hpp"

#include <algorithm>

#include "kernels/algebra/vector.hpp"

namespace thetafsi {
namespace {

/// What a correction in single precision can be trusted to gain; and what it gains without doubt.
constexpr double deepest_reduction = 2e-5;
constexpr double easy_reduction = 5e-3;

/// The share of the target that the drift may take.
constexpr double drift_share = 0.05;

}  // namespace

LinearSolver::LinearSolver(std::string name, Operator& system, Span<double> x,
                           KrylovSettings settings)
    : system_(system),
      x_(x),
      residual_(std::move(name), system, x),
      corrector_(system, std::move(settings)) {}

double LinearSolver::begin(Input<double> b) {
  at_rounding_ = false;
  residual_.set_right_side(b);
  return residual();
}

int LinearSolver::iterate(double target, bool is_rough) {
  corrector_.begin_solve();
  for (bool is_first = true; residual() > target; is_first = false) {
    if (residual_.drift() > drift_share * target) residual_.linearize();
    residual_.require_finite();
    at_rounding_ = residual() <= residual_.rounding_error();
    const double goal = residual_.reachable(target, is_first);
    if (residual() <= goal) break;
    corrector_.require_iterations(residual_, goal);
    const double reduction = (Corrector::aim * goal - residual_.drift()) / residual_.norm();
    const int iterations = corrector_.correct(residual_, std::max(reduction, deepest_reduction));
    add_widened(residual_.norm(), corrector_.correction(), x_);
    system_.restore_constraints(x_);
    if (is_rough && reduction >= easy_reduction && corrector_.has_converged()) break;
    residual_.follow(corrector_.correction(), corrector_.image(), iterations);
  }
  return corrector_.iterations();
}

}  // namespace thetafsi
