#pragma once

#include "field/field.hpp"

namespace thetafsi {

/// In rigid walls, the same pressure on every open boundary of a connected part moves nothing. In
/// an artery it can be 1e5 times the differences that drive the flow, so it must not set the scale
/// of a tolerance.
class PressureLevel {
 public:
  explicit PressureLevel(const Field& flow);

  /// Shifts the pressure of the fluid's guess to the level that suits the right side b.
  void adjust_guess(Input<double> b) const;

  /// The norm of what no such levels balance of b.
  [[nodiscard]] double norm_without_level(Input<double> b) const;

 private:
  struct OpenPart {
    /// A pressure of 1 in the part at rest, and the matrix times it.
    Array<double> uniform;
    Array<double> forces;
    double squared_forces;
  };

  [[nodiscard]] double level_of(const OpenPart& part, Input<double> forces) const;

  const Field& flow_;
  std::vector<OpenPart> parts_;
  Array<double> work_;
};

}  // namespace thetafsi
