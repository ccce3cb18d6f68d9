#include "solvers/linear_solver.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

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

void LinearSolver::restart() {
  residual_.invalidate();
  drift_ = 0;
}

double LinearSolver::begin(Input<double> b) {
  at_rounding_ = false;
  residual_.set_right_side(b);
  return residual();
}

void LinearSolver::apply_correction(int iterations) {
  const double factor = residual_.norm();
  add_widened(factor, corrector_.correction(), x_);
  system_.restore_constraints(x_);
  const double size = system_.space().solution_norm(corrector_.correction());
  residual_.follow(factor, size, corrector_.image());
  // Each iteration rounds the correction and its product, independently of the others.
  drift_ += 2 * std::numeric_limits<float>::epsilon() * std::sqrt(1.0 + iterations) * factor *
            (1 + system_.scaled_jacobian_norm() * size);
  drift_ += residual_.rounding_error();
}

int LinearSolver::reduce(double target) {
  corrector_.begin_solve();
  while (residual() > target) {
    if (drift_ > drift_share * target) {
      residual_.linearize();
      drift_ = 0;
    }
    const double goal = std::max(target, residual_.rounding_error());
    at_rounding_ = residual() <= residual_.rounding_error();
    if (residual() <= goal) break;
    corrector_.require_iterations(residual_, goal);
    const double reduction = (Corrector::aim * goal - drift_) / residual_.norm();
    apply_correction(corrector_.correct(residual_, std::max(reduction, deepest_reduction)));
  }
  return corrector_.iterations();
}

}  // namespace thetafsi
