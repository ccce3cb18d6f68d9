#include "solvers/residual.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/errors.hpp"
#include "kernels/algebra/vector.hpp"

namespace thetafsi {
namespace {

/// An entry of F(x) sums some tens of rounded terms, whose errors add like a random walk.
constexpr double rounding_units = 8;

constexpr double least_reduction = 0.1;

}  // namespace

Residual::Residual(std::string name, Operator& system, Span<double> x)
    : name_(std::move(name)), system_(system), x_(x), value_("Residual::value", x.size()) {}

void Residual::set_right_side(Input<double> b) {
  b_ = b;
  right_side_norm_ = system_.space().residual_norm(b);
  if (is_current_) {
    measure();
  } else {
    linearize();
  }
  require_finite();
}

void Residual::evaluate() {
  system_.linearize(x_, value_);
  is_current_ = true;
  distance_ = drift_ = 0;
  solution_norm_ = system_.space().solution_norm(x_) + system_.offset_norm();
}

void Residual::linearize() {
  evaluate();
  measure();
}

double Residual::linearize_and_compare(Span<double> work) {
  copy(value_, work);
  evaluate();
  const Deferred difference = system_.space().residual_norm(work, value_);
  measure();
  return difference;
}

void Residual::follow(Input<float> correction, Input<float> image, int iterations) {
  const double factor = norm_;
  const Deferred expected_size = system_.space().solution_norm(correction);
  add_widened(factor, image, value_);
  measure();
  const double size = expected_size;
  solution_norm_ = double(solution_norm_) + factor * size;
  distance_ += factor * size;
  require_finite();
  // Each iteration rounds the correction and its product, independently of the others.
  drift_ += 2 * std::numeric_limits<float>::epsilon() * std::sqrt(1.0 + iterations) * factor *
            (1 + system_.scaled_jacobian_norm() * size);
  drift_ += rounding_error();
}

void Residual::measure() {
  norm_ = system_.space().residual_norm(b_, value_);
  if (std::isnan(norm_)) norm_ = std::numeric_limits<double>::infinity();
}

void Residual::require_finite() const {
  if (std::isfinite(norm_)) return;
  throw solve_error(
      "the {} solve met a value that is not finite (NaN or infinity); check the boundary values "
      "and forces at this time",
      name_);
}

void Residual::right_side_for(double share, Span<double> b) const {
  combine(share, b_, 1 - share, value_, b);
}

void Residual::normalized(Span<float> r) const {
  narrow_difference(1 / norm_, b_, value_, r);
}

double Residual::normalized_with_foresight(Span<double> work, Span<float> r) const {
  copy(value_, work);
  system_.add_foresight(work);
  const double norm = system_.space().residual_norm(b_, work);
  narrow_difference(1 / norm, b_, work, r);
  return norm;
}

double Residual::rounding_error() const {
  return rounding_units * std::numeric_limits<double>::epsilon() *
         (right_side_norm_ + solution_norm_);
}

double Residual::reachable(double target, bool is_first) const {
  const double floor = rounding_error();
  return std::max(target, is_first ? std::min(floor, least_reduction * norm_) : floor);
}

}  // namespace thetafsi
