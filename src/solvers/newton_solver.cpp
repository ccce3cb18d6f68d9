#include "solvers/newton_solver.hpp"

#include <algorithm>

#include "core/errors.hpp"
#include "kernels/algebra/vector.hpp"

namespace thetafsi {
namespace {

/// What a Newton step is solved for: further digits would be lost to the nonlinearity.
constexpr double deepest_newton_reduction = 1e-3;

/// The residual may grow on the way, but not for so many steps, or by this factor.
constexpr int newton_patience = 12;
constexpr double newton_divergence = 1e8;

/// If so small a share of a step still raises the residual, a shorter one would gain nothing.
constexpr double shortest_newton_step = 0.05;

/// The share of the target that the linear model's error may take.
constexpr double doubt_share = 0.3;

/// A correction that misses its aim by this factor does not do so by rounding.
constexpr double stalled_miss = 1.05;

}  // namespace

NewtonSolver::NewtonSolver(std::string name, Operator& system, Span<double> x,
                           KrylovSettings settings, Backtracking backtracking)
    : system_(system),
      x_(x),
      residual_(std::move(name), system, x),
      corrector_(system, std::move(settings)),
      backtracking_(backtracking),
      work_("NewtonSolver::work", x.size()) {}

void NewtonSolver::restart() {
  residual_.invalidate();
  curvature_.reset();
}

double NewtonSolver::begin(Input<double> b) {
  at_rounding_ = false;
  residual_.set_right_side(b);
  return residual();
}

double NewtonSolver::doubt() const {
  return residual_.drift() + curvature_.value_or(0) * residual_.distance() * residual_.distance();
}

void NewtonSolver::linearize() {
  const double distance = residual_.distance();
  const double drift = residual_.drift();
  const double error = residual_.linearize_and_compare(work_);
  if (distance > 0) curvature_ = std::max(error - drift, 0.0) / distance / distance;
}

void NewtonSolver::confirm() {
  if (residual_.distance() > 0) linearize();
}

void NewtonSolver::take_newton_step(double reduction, double tolerable_doubt) {
  const double before = residual_.norm();
  const int iterations = corrector_.correct(residual_, reduction);
  const auto move_by = [&](double share) {
    add_widened(share * before, corrector_.correction(), x_);
    system_.restore_constraints(x_);
  };
  move_by(1);
  residual_.follow(corrector_.correction(), corrector_.image(), iterations);
  // A Krylov method may stall on the Jacobian of a wild iterate, which must then not be kept.
  const bool has_stalled = residual_.norm() > stalled_miss * reduction * before;
  if (curvature_ && doubt() < tolerable_doubt && !has_stalled) return;
  linearize();
  if (backtracking_ == Backtracking::off) return;
  for (double share = 1; residual() >= before && share >= shortest_newton_step;) {
    share /= 2;
    move_by(-share);
    residual_.linearize();
  }
}

int NewtonSolver::approach(double target) {
  return iterate(target, doubt_share * target);
}

int NewtonSolver::iterate(double target, double tolerable_doubt) {
  if (doubt() > tolerable_doubt) linearize();
  corrector_.begin_solve();
  const double start = residual();
  double best = start;
  int since_best = 0;
  while (residual() > target) {
    // The rounding error grows with x, so an iterate that has run away could hide behind it.
    at_rounding_ = residual() <= std::min(residual_.rounding_error(), start);
    if (at_rounding_) break;
    const double goal = std::max(target, residual_.rounding_error());
    corrector_.require_iterations(residual_, goal);
    if (since_best >= newton_patience || residual() > newton_divergence * best) {
      throw solve_error(
          "Newton's method for the {} did not converge: its residual is {:.1e} times the target; "
          "shorten time.step, or raise the loads gradually",
          residual_.name(), residual() / goal);
    }
    const double reduction = (Corrector::aim * goal - doubt()) / residual_.norm();
    take_newton_step(std::max(reduction, deepest_newton_reduction), tolerable_doubt);
    since_best = residual() < best ? 0 : since_best + 1;
    best = std::min(best, residual());
  }
  return corrector_.iterations();
}

}  // namespace thetafsi
