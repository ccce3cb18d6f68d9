#pragma once

#include "kernels/runtime/deferred.hpp"

namespace thetafsi {

/// One step of the theta method, from `start` to `end`.
struct Step {
  double start = 0;
  double end = 0;
  /// tau. Equal steps have the same bits here, which end - start would not.
  double size = 0;
  double theta = 0.5;

  /// The length of the backward Euler part.
  [[nodiscard]] double delta() const { return theta * size; }
  [[nodiscard]] double middle() const { return start + delta(); }
};

/// The terms of the energy identity over one step.
struct EnergyBalance {
  /// At the end of the step.
  Deferred energy;
  /// Viscous, in the supports and, for theta > 1/2, numerical.
  Deferred dissipation;
  /// Of the loads and the outlets, and of the reactions at prescribed motions.
  Deferred work;

  void operator+=(const EnergyBalance& other) {
    energy += other.energy;
    dissipation += other.dissipation;
    work += other.work;
  }
};

}  // namespace thetafsi
