#pragma once

#include <functional>

#include "kernels/array.hpp"

namespace thetafsi {

/// y = (some matrix) x in single precision: an operator, a smoother or a preconditioner.
using LinearMap = std::function<void(Input<float> x, Span<float> y)>;

/// A matrix with constraints, as the solvers see it. Residuals and corrections lie in the space
/// that the constraints leave free, and products are projected on it.
class LinearSystem {
 public:
  LinearSystem() = default;
  LinearSystem(const LinearSystem&) = delete;
  LinearSystem& operator=(const LinearSystem&) = delete;
  virtual ~LinearSystem() = default;

  virtual void multiply(Input<double> x, Span<double> y) const = 0;
  virtual void multiply(Input<float> x, Span<float> y) const = 0;
  virtual void precondition(Input<float> r, Span<float> z) const = 0;

  /// Removes from x the rounding error by which a correction broke the constraints.
  virtual void restore_constraints(Span<double> x) const = 0;

  /// A positive stand-in for the diagonal, and its inverse. Norms of solutions are weighted with
  /// the first and norms of residuals with the second, so both are roots of a power, whatever the
  /// units and the kinds of unknown.
  [[nodiscard]] virtual Input<float> diagonal() const = 0;
  [[nodiscard]] virtual Input<float> inverse_diagonal() const = 0;
};

}  // namespace thetafsi
