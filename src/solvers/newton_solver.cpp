#include "solvers/newton_solver.hpp"

#include <algorithm>
#include <array>

#include "core/errors.hpp"
#include "kernels/algebra/vector.hpp"

namespace thetafsi {
namespace {

/// What a Newton step is solved for: further digits would be lost to the nonlinearity.
constexpr double deepest_newton_reduction = 1e-3;

/// The residual may grow on the way, but not for so many steps, or by this factor.
constexpr int newton_patience = 12;
constexpr int patience_by_correction = 25;
constexpr double newton_divergence = 1e8;

/// If so small a share of a step still raises the residual, a shorter one would gain nothing. But
/// the first step for slack fibres may be thousands of times too long.
constexpr double shortest_newton_step = 0.05;
constexpr double shortest_step_by_correction = 1e-5;

/// A residual of this share of the right side leaves the stresses sound, whatever it was before.
constexpr double harmless_share = 0.1;

/// How much larger the next correction may seem, if the preconditioner is nearly exact and if not.
constexpr double tolerable_growth = 2;
constexpr double tolerable_rough_growth = 10;

/// The share of the target that the linear model's error may take.
constexpr double doubt_share = 0.3;

/// A correction that misses its aim by this factor does not do so by rounding.
constexpr double stalled_miss = 1.05;

/// Each stage of gradual loads takes on a share of the residual that is left, and leaves little of
/// that share.
constexpr std::array stage_shares{1 / 16.0, 1 / 8.0, 1 / 4.0, 1 / 2.0};
constexpr double stage_reduction = 1e-2;

}  // namespace

NewtonSolver::NewtonSolver(std::string name, Operator& system, Span<double> x,
                           KrylovSettings settings, Backtracking backtracking, Fallback fallback)
    : system_(system),
      x_(x),
      residual_(std::move(name), system, x),
      corrector_(system, std::move(settings)),
      backtracking_(backtracking),
      fallback_(fallback),
      work_("NewtonSolver::work", x.size()),
      guess_("NewtonSolver::guess", fallback == Fallback::none ? 0 : x.size()),
      stage_("NewtonSolver::stage", guess_.size()) {}

void NewtonSolver::restart() {
  residual_.invalidate();
  curvature_.reset();
}

double NewtonSolver::begin(Input<double> b) {
  at_rounding_ = false;
  corrector_.look_ahead();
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
  if (!std::isfinite(error)) curvature_.reset();
}

void NewtonSolver::confirm() {
  if (residual_.distance() > 0) linearize();
}

void NewtonSolver::take_newton_step(double reduction, double tolerable_doubt) {
  const double before = residual_.norm();
  const int iterations = corrector_.correct(residual_, reduction);
  iterations_ += iterations;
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
  const bool is_by_residual = backtracking_ == Backtracking::by_residual;
  const double shortest = is_by_residual ? shortest_newton_step : shortest_step_by_correction;
  for (double share = 1; share >= shortest && has_overshot(before);) {
    share /= 2;
    move_by(-share);
    residual_.linearize();
    if (!is_by_residual) curvature_.reset();
  }
  residual_.require_finite();
}

bool NewtonSolver::has_overshot(double before) {
  if (residual() < before) return false;
  if (at_rounding_ && residual() <= residual_.rounding_error()) return false;
  if (backtracking_ == Backtracking::by_residual) return true;
  if (residual() < harmless_share * right_side_norm()) return false;
  return !(corrector_.growth_of_correction(residual_, before, work_) <=
           (corrector_.is_nearly_exact() ? tolerable_growth : tolerable_rough_growth));
}

int NewtonSolver::approach(double target) {
  return iterate(target, doubt_share * target);
}

int NewtonSolver::iterate(double target, double tolerable_doubt) {
  if (doubt() > tolerable_doubt) linearize();
  residual_.require_finite();
  if (fallback_ != Fallback::none && residual() > target) copy(x_, guess_);
  iterations_ = 0;
  if (converge(target, tolerable_doubt)) return iterations_;
  const double miss = residual() / std::max(target, residual_.rounding_error());
  if (fallback_ != Fallback::none && bear_loads_in_stages() && converge(target, tolerable_doubt))
    return iterations_;
  throw solve_error(
      "Newton's method for the {} did not converge: its residual is {:.1e} times the target; "
      "shorten time.step, or raise the loads gradually",
      residual_.name(), miss);
}

bool NewtonSolver::converge(double target, double tolerable_doubt) {
  corrector_.begin_solve();
  const int patience =
      backtracking_ == Backtracking::by_residual ? newton_patience : patience_by_correction;
  const double start = residual();
  const double most_rounding = std::max(start, residual_.rounding_error());
  double best = start;
  int since_best = 0;
  for (bool is_first = true; residual() > target; is_first = false) {
    // The rounding error grows with x, so an iterate that has run away could hide behind it.
    at_rounding_ = residual() <= std::min(residual_.rounding_error(), most_rounding);
    if (at_rounding_ && !is_first) break;
    const double goal = residual_.reachable(target, is_first);
    corrector_.require_iterations(residual_, goal);
    if (since_best >= patience || residual() > newton_divergence * best) return false;
    const double reduction = (Corrector::aim * goal - doubt()) / residual_.norm();
    take_newton_step(std::max(reduction, deepest_newton_reduction), tolerable_doubt);
    since_best = residual() < best ? 0 : since_best + 1;
    best = std::min(best, residual());
  }
  return true;
}

bool NewtonSolver::bear_loads_in_stages() {
  const Input<double> b = residual_.right_side();
  copy(guess_, x_);
  // The first takes the way back for a Newton step, and so foresees a wild pressure.
  residual_.linearize();
  residual_.linearize();
  curvature_.reset();
  for (const double share : stage_shares) {
    residual_.right_side_for(share, stage_);
    residual_.set_right_side(stage_);
    const bool has_converged = converge(stage_reduction * residual(), /*tolerable_doubt=*/0);
    residual_.set_right_side(b);
    at_rounding_ = false;
    if (!has_converged) return false;
  }
  return true;
}

}  // namespace thetafsi
