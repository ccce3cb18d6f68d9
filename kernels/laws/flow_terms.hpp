#pragma once

namespace thetafsi {

/// The coefficients of flow_law.hpp.
struct FlowTerms {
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
