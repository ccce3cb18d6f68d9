#pragma once

#include <functional>

#include "kernels/runtime/array.hpp"

namespace thetafsi {

/// y = (some matrix) x in single precision: an operator, a smoother or a preconditioner.
using LinearMap = std::function<void(Input<float> x, Span<float> y)>;

/// A matrix with constraints, as the solvers see it. Residuals and corrections lie in the space
/// that the constraints leave free, and products are projected on it.
///
/// A system may also be nonlinear. Its product in double precision is then the function itself, and
/// that in single precision the derivative at the last such x. Refinement becomes Newton's method.
class LinearSystem {
 public:
  LinearSystem() = default;
  LinearSystem(const LinearSystem&) = delete;
  LinearSystem& operator=(const LinearSystem&) = delete;
  virtual ~LinearSystem() = default;

  virtual void multiply(Input<double> x, Span<double> y) const = 0;
  virtual void multiply(Input<float> x, Span<float> y) const = 0;
  virtual void precondition(Input<float> r, Span<float> z) const = 0;

  [[nodiscard]] virtual bool is_linear() const { return true; }
  /// Whether a Newton step that raises the residual should be shortened. Not for a slender wall:
  /// a good step stretches it a little, which raises its residual a lot.
  [[nodiscard]] virtual bool needs_descent() const { return false; }
  /// Lets the preconditioner follow the derivative. It is called before each Krylov solve.
  virtual void prepare_correction() const {}
  /// The norm of a state that x only changes, and whose rounding error the product has too.
  [[nodiscard]] virtual double base_norm() const { return 0; }

  /// About the norm of the matrix once scaled by `diagonal()`, by which rounding errors grow.
  [[nodiscard]] virtual double scaled_norm() const { return 1; }

  /// Removes from x the rounding error by which a correction broke the constraints.
  virtual void restore_constraints(Span<double> x) const = 0;

  /// A positive stand-in for the diagonal, and its inverse. Norms of solutions are weighted with
  /// the first and norms of residuals with the second, so both are roots of a power, whatever the
  /// units and the kinds of unknown.
  [[nodiscard]] virtual Input<float> diagonal() const = 0;
  [[nodiscard]] virtual Input<float> inverse_diagonal() const = 0;
};

}  // namespace thetafsi
