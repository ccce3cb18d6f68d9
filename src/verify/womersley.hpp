#pragma once

#include <complex>

#include "case/value.hpp"

namespace thetafsi {

/// Womersley's flow in a rigid pipe along z, for a density of 1 and the flow rate exp(2 pi i t).
/// Each quantity is the complex amplitude that multiplies exp(2 pi i t).
class WomersleyFlow {
 public:
  using Complex = std::complex<double>;

  WomersleyFlow(double radius, double viscosity);

  [[nodiscard]] Complex velocity(double r) const;
  /// Of the frictionless core. The pressure falls along z by 2 pi i times this.
  [[nodiscard]] Complex core_velocity() const { return core_; }
  [[nodiscard]] Complex wall_shear_stress() const;

  /// The velocity at t = 0, as an expression in x and y.
  [[nodiscard]] std::string velocity_expression() const;

 private:
  double radius_;
  double viscosity_;
  Complex wave_number_;
  Complex core_;
};

}  // namespace thetafsi
