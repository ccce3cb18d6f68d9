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

}  // namespace

NewtonSolver::NewtonSolver(std::string name, Operator& system, Span<double> x,
                           KrylovSettings settings, Backtracking backtracking)
    : system_(system),
      x_(x),
      residual_(std::move(name), system, x),
      corrector_(system, std::move(settings)),
      backtracking_(backtracking) {}

double NewtonSolver::begin(Input<double> b) {
  at_rounding_ = false;
  residual_.set_right_side(b);
  return residual();
}

void NewtonSolver::take_newton_step() {
  const double before = residual();
  const auto move_by = [&](double share) {
    add_widened(share * before, corrector_.correction(), x_);
    system_.restore_constraints(x_);
    residual_.linearize();
  };
  move_by(1);
  if (backtracking_ == Backtracking::off) return;
  for (double share = 1; residual() >= before && share >= shortest_newton_step;) {
    share /= 2;
    move_by(-share);
  }
}

int NewtonSolver::reduce(double target) {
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
    corrector_.correct(residual_,
                       std::max(Corrector::aim * goal / residual(), deepest_newton_reduction));
    take_newton_step();
    since_best = residual() < best ? 0 : since_best + 1;
    best = std::min(best, residual());
  }
  return corrector_.iterations();
}

}  // namespace thetafsi
