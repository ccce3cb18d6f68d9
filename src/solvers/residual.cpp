#include "solvers/residual.hpp"

#include <cmath>
#include <limits>

#include "core/errors.hpp"
#include "kernels/algebra/vector.hpp"

namespace thetafsi {
namespace {

/// An entry of F(x) sums some tens of rounded terms, whose errors add like a random walk.
constexpr double rounding_units = 8;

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

void Residual::linearize() {
  system_.linearize(x_, value_);
  is_current_ = true;
  distance_ = drift_ = 0;
  solution_norm_ = system_.space().solution_norm(x_) + system_.offset_norm();
  measure();
}

double Residual::linearize_and_compare(Span<double> work) {
  copy(value_, work);
  linearize();
  return system_.space().residual_norm(work, value_);
}

void Residual::follow(Input<float> correction, Input<float> image, int iterations) {
  const double factor = norm_;
  const double size = system_.space().solution_norm(correction);
  add_widened(factor, image, value_);
  solution_norm_ += factor * size;
  distance_ += factor * size;
  measure();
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

}  // namespace thetafsi
