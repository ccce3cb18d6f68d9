#pragma once

#include "physics/fluid.hpp"

namespace thetafsi {

/// In rigid walls, the same pressure on every open boundary moves nothing. In an artery it can be
/// 1e5 times the differences that drive the flow, so it must not set the scale of a tolerance.
class PressureLevel {
 public:
  /// The fluid needs an open boundary.
  explicit PressureLevel(const Fluid& fluid);

  /// Shifts the pressure of the fluid's guess to the level that suits the right side b.
  void adjust_guess(Input<double> b) const;

  /// The norm of what no uniform pressure balances of b.
  [[nodiscard]] double norm_without_level(Input<double> b) const;

 private:
  [[nodiscard]] double level_of(Input<double> forces) const;

  const Fluid& fluid_;
  /// A pressure of 1 at rest, and the matrix times it.
  Array<double> uniform_;
  Array<double> forces_;
  Array<double> work_;
  double squared_forces_;
};

}  // namespace thetafsi
