#pragma once

namespace thetafsi {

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
};

}  // namespace thetafsi
