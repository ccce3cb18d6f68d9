#include "solvers/linear_solver.hpp"

#include <algorithm>

#include "kernels/algebra/vector.hpp"

namespace thetafsi {
namespace {

/// What a correction in single precision can be trusted to gain.
constexpr double deepest_reduction = 2e-5;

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

void LinearSolver::apply_correction(int iterations) {
  add_widened(residual_.norm(), corrector_.correction(), x_);
  system_.restore_constraints(x_);
  residual_.follow(corrector_.correction(), corrector_.image(), iterations);
}

int LinearSolver::reduce(double target) {
  corrector_.begin_solve();
  while (residual() > target) {
    if (residual_.drift() > drift_share * target) residual_.linearize();
    residual_.require_finite();
    const double goal = std::max(target, residual_.rounding_error());
    at_rounding_ = residual() <= residual_.rounding_error();
    if (residual() <= goal) break;
    corrector_.require_iterations(residual_, goal);
    const double reduction = (Corrector::aim * goal - residual_.drift()) / residual_.norm();
    apply_correction(corrector_.correct(residual_, std::max(reduction, deepest_reduction)));
  }
  return corrector_.iterations();
}

}  // namespace thetafsi
