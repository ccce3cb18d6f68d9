#pragma once

#include "linalg/archive.hpp"

namespace thetafsi {

/// Solves F(x) = b to double precision, for an Operator F. Norms are those of its Space.
class Solver {
 public:
  Solver() = default;
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  virtual ~Solver() = default;

  /// To be called after x or F changed from outside. The second is for a change within a step,
  /// after which F is about as nonlinear as before.
  virtual void restart() = 0;
  virtual void follow_change() { restart(); }
  /// To be called if the Jacobian changed so much that earlier solves say nothing of later ones.
  virtual void forget() = 0;

  /// Takes up a right side within the constraints, and returns the norm of the residual.
  virtual double begin(Input<double> b) = 0;
  /// Brings the residual down to `target`, or to rounding error if that is larger. Returns the
  /// number of Krylov iterations; throws a solve error if they run out or a value is not finite.
  virtual int reduce(double target) = 0;
  /// The same for a solve that others will follow. A nonlinear F may then be taken as linear while
  /// that seems near enough, so the residual is an estimate until it is confirmed.
  virtual int approach(double target) { return reduce(target); }
  virtual void confirm() {}

  /// Whether the residual is at most `target`, or rounding error.
  [[nodiscard]] virtual bool is_within(double target) const = 0;
  [[nodiscard]] virtual double residual() const = 0;
  [[nodiscard]] virtual double right_side_norm() const = 0;

  /// What it remembers of earlier solves.
  virtual void serialize(Archive& archive) = 0;
};

}  // namespace thetafsi
