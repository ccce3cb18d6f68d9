#include "linalg/linear_solver.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "case/errors.hpp"
#include "kernels/vector.hpp"

namespace thetafsi {
namespace {

/// What a correction in single precision can be trusted to gain.
constexpr double deepest_reduction = 2e-5;

/// What a Newton step is solved for: further digits would be lost to the nonlinearity.
constexpr double deepest_newton_reduction = 1e-3;

/// Newton's residual may grow on the way, but not for so many steps, or by this factor.
constexpr int newton_patience = 12;
constexpr double newton_divergence = 1e8;
constexpr double shortest_newton_step = 0.05;

/// Aiming a little lower saves a restart when the true residual ends just above the estimate.
constexpr double margin = 0.95;

/// More would save a few iterations, and cost as much in passes over memory.
constexpr int remembered_solves = 16;

}  // namespace

LinearSolver::LinearSolver(std::string name, const LinearSystem& system, Span<double> x,
                           std::unique_ptr<KrylovMethod> method, int max_iterations, bool remembers)
    : name_(std::move(name)),
      system_(system),
      x_(x),
      method_(std::move(method)),
      max_iterations_(max_iterations),
      product_("LinearSolver::product", x.size()),
      r_("LinearSolver::residual", x.size()),
      narrow_r_("LinearSolver::narrow_residual", x.size()),
      correction_("LinearSolver::correction", x.size()) {
  if (!remembers) return;
  history_.emplace("LinearSolver", system.inverse_diagonal(), remembered_solves);
  start_x_ = Array<double>("LinearSolver::start_x", x.size());
  start_r_ = Array<double>("LinearSolver::start_residual", x.size());
}

void LinearSolver::restart(bool matrix_changed) {
  product_is_current_ = false;
  if (history_ && matrix_changed) history_->forget();
}

void LinearSolver::update_residual() {
  if (!product_is_current_) system_.multiply(x_, product_);
  product_is_current_ = true;
  combine(1, b_, -1, product_, r_);
  residual_ = norm(system_.inverse_diagonal(), r_);
  if (!std::isfinite(residual_)) {
    throw solve_error(
        "the {} solve met a value that is not finite (NaN or infinity); check the boundary "
        "values and forces at this time",
        name_);
  }
}

double LinearSolver::begin(Input<double> b) {
  b_ = b;
  at_rounding_ = false;
  right_side_norm_ = norm(system_.inverse_diagonal(), b);
  update_residual();
  return residual_;
}

double LinearSolver::rounding_error() const {
  return 8 * std::numeric_limits<double>::epsilon() *
         (right_side_norm_ + norm(system_.diagonal(), x_) + system_.base_norm());
}

int LinearSolver::reduce(double target) {
  if (!history_ || residual_ <= std::max(target, rounding_error())) return refine(target);
  copy(x_, start_x_);
  copy(r_, start_r_);
  apply_history(target);
  const int iterations = refine(target);
  combine(1, x_, -1, start_x_, start_x_);
  add(-1, r_, start_r_);
  history_->add(start_r_, start_x_);
  return iterations;
}

void LinearSolver::apply_history(double target) {
  const std::vector<double> coefficients = history_->fit(r_);
  if (coefficients.empty()) return;
  history_->add_solution_changes(1, coefficients, x_);
  history_->add_residual_changes(-1, coefficients, r_);
  system_.restore_constraints(x_);
  product_is_current_ = false;
  // This residual is good enough to start an iteration from, but not to end with.
  residual_ = norm(system_.inverse_diagonal(), r_);
  if (!system_.is_linear() || residual_ <= std::max(target, rounding_error())) update_residual();
}

void LinearSolver::apply_correction() {
  const double before = residual_;
  double share = 1;
  double change = 1;
  while (true) {
    add_widened(change * before, correction_, x_);
    system_.restore_constraints(x_);
    product_is_current_ = false;
    update_residual();
    if (residual_ < before || !system_.needs_descent() || share < shortest_newton_step) return;
    share /= 2;
    change = -share;
  }
}

int LinearSolver::refine(double target) {
  const double deepest = system_.is_linear() ? deepest_reduction : deepest_newton_reduction;
  int iterations = 0;
  double best = residual_;
  int since_best = 0;
  while (residual_ > target) {
    const double floor = rounding_error();
    at_rounding_ = residual_ <= floor;
    if (at_rounding_) break;
    if (iterations >= max_iterations_) {
      throw solve_error(
          "the {} solve did not converge in {} iterations: its residual is {:.1e} times the "
          "target; raise solver.max_iterations or shorten time.step",
          name_, iterations, residual_ / std::max(target, floor));
    }
    if (!system_.is_linear() &&
        (since_best >= newton_patience || residual_ > newton_divergence * best)) {
      throw solve_error(
          "Newton's method for the {} did not converge: its residual is {:.1e} times the target; "
          "shorten time.step, or raise the loads gradually",
          name_, residual_ / std::max(target, floor));
    }
    system_.prepare_correction();
    const double reduction = margin * std::max(target, floor) / residual_;
    narrow(1 / residual_, r_, narrow_r_);
    iterations += method_->correct(system_, narrow_r_, correction_, std::max(reduction, deepest),
                                   max_iterations_ - iterations);
    apply_correction();
    since_best = residual_ < best ? 0 : since_best + 1;
    best = std::min(best, residual_);
  }
  return iterations;
}

}  // namespace thetafsi
