#pragma once

namespace thetafsi {

/// What the law of Carreau and Yasuda adds to the viscosity at an infinite shear rate.
struct ShearThinning {
  [[nodiscard]] bool thins() const { return at_rest > 0; }
  /// For the square of the shear rate.
  [[nodiscard]] double added_viscosity(double rate_square) const;

  double at_rest = 0;
  double time_constant = 0;
  double power_index = 1;
  double exponent = 2;
};

/// The coefficients of flow_law.hpp.
struct FlowTerms {
  /// The mass matrix alone, with the continuity equation.
  static constexpr FlowTerms of_mass(double mass) { return {mass}; }

  double mass = 0;
  double viscosity = 0;
  /// In the convective terms.
  double density = 0;
  /// Whether the flow carries itself, or only the mesh moves through it.
  bool convects = false;
  /// The inverse of the largest SUPG parameter; zero for no SUPG term.
  double supg_rate = 0;
  ShearThinning thinning{};
};

}  // namespace thetafsi
