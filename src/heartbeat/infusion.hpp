#pragma once

#include "heartbeat/reduced_model.hpp"

namespace thetafsi {

/// A wall's pressure cannot be set. So the volume that a vessel and its outlets lack of the
/// periodic state flows into the outlets' capacitors early in a beat, and spreads from there.
struct Infusion {
  /// For a beat that begins at `start`.
  [[nodiscard]] Circuits applied_to(Circuits circuits, double start) const;

  /// By opening; negative for a surplus.
  Eigen::VectorXd volumes;
  double duration = 0;
};

/// Sets the capacitors that lie behind an outlet's first one to their periodic pressures, and
/// returns the infusion for the rest.
Infusion approach_periodic_state(const ReducedModel& model, const Circuits& circuits,
                                 ReducedState& state);

}  // namespace thetafsi
