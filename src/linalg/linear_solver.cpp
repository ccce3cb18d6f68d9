#include "linalg/linear_solver.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/errors.hpp"
#include "kernels/algebra/vector.hpp"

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

/// The share of the target that the recurrences' rounding error may take.
constexpr double drift_share = 0.05;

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
      correction_("LinearSolver::correction", x.size()),
      correction_product_("LinearSolver::correction_product", x.size()) {
  if (remembers) history_.emplace("LinearSolver", system.inverse_diagonal(), remembered_solves);
}

void LinearSolver::restart(bool matrix_changed) {
  product_is_current_ = false;
  if (history_ && matrix_changed) history_->forget();
}

void LinearSolver::update_product() {
  system_.multiply(x_, product_);
  product_is_current_ = true;
  drift_ = 0;
  solution_norm_ = norm(system_.diagonal(), x_) + system_.base_norm();
  measure_residual();
}

void LinearSolver::measure_residual() {
  residual_ = distance(system_.inverse_diagonal(), b_, product_);
  if (!std::isfinite(residual())) {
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
  if (product_is_current_) {
    measure_residual();
  } else {
    update_product();
  }
  return residual();
}

double LinearSolver::rounding_error() const {
  return 8 * std::numeric_limits<double>::epsilon() * (right_side_norm_ + solution_norm_);
}

int LinearSolver::find_correction(double reduction, int most_iterations, bool with_history) {
  const Span<float> start = correction_product_;
  narrow_difference(1 / residual_, b_, product_, start);
  if (with_history && history_->respond(start, correction_)) {
    system_.multiply(correction_, r_);
    combine(1, start, -1, r_, r_);
  } else {
    fill(correction_, 0);
    copy(start, r_);
  }
  const int iterations = method_->correct(system_, r_, correction_, reduction, most_iterations);
  combine(1, start, -1, r_, correction_product_);
  if (with_history) history_->add<float>(correction_product_, correction_);
  return iterations;
}

void LinearSolver::apply_linear_correction(int iterations) {
  add_widened(residual_, correction_, x_);
  add_widened(residual_, correction_product_, product_);
  system_.restore_constraints(x_);
  const double size = norm(system_.diagonal(), correction_);
  solution_norm_ += residual_ * size;
  // Each iteration rounds the correction and its product, independently of the others.
  drift_ += 2 * std::numeric_limits<float>::epsilon() * std::sqrt(1.0 + iterations) * residual_ *
            (1 + system_.scaled_norm() * size);
  drift_ += rounding_error();
  measure_residual();
}

void LinearSolver::apply_newton_step() {
  const double before = residual_;
  double share = 1;
  double change = 1;
  while (true) {
    add_widened(change * before, correction_, x_);
    system_.restore_constraints(x_);
    update_product();
    if (residual_ < before || !system_.needs_descent() || share < shortest_newton_step) return;
    share /= 2;
    change = -share;
  }
}

int LinearSolver::reduce(double target) {
  const double deepest = system_.is_linear() ? deepest_reduction : deepest_newton_reduction;
  int iterations = 0;
  double best = residual_;
  int since_best = 0;
  for (bool is_first = true; residual() > target; is_first = false) {
    if (drift_ > drift_share * target) update_product();
    const double floor = rounding_error();
    at_rounding_ = residual() <= floor;
    if (at_rounding_ || residual() <= target) break;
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
    const double reduction = (margin * std::max(target, floor) - drift_) / residual_;
    const int taken = find_correction(std::max(reduction, deepest), max_iterations_ - iterations,
                                      is_first && history_);
    iterations += taken;
    if (system_.is_linear()) {
      apply_linear_correction(taken);
    } else {
      apply_newton_step();
    }
    since_best = residual_ < best ? 0 : since_best + 1;
    best = std::min(best, residual_);
  }
  return iterations;
}

}  // namespace thetafsi
