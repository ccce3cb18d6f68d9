#pragma once

#include "coupling/coupled_state.hpp"

namespace thetafsi {

/// Moves the fluid's mesh with the wall during a step's iterations, as seldom as the tolerance
/// allows. Each move changes the fluid's equations, which must then be linearised anew.
class MeshFollower {
 public:
  /// Keeps a reference to it. If the domain does not move, nothing here does anything.
  explicit MeshFollower(CoupledState& state);

  void begin_step();
  /// For the wall's velocity on the interface. Returns whether the mesh has moved.
  bool follow(Input<double> wall_velocity);
  /// For the converged velocity, so that the mesh ends the step exactly where the wall does.
  void finish(Input<double> wall_velocity);

 private:
  [[nodiscard]] bool moves() const { return state_.fluid()->mesh() != nullptr; }
  /// A root mean square.
  [[nodiscard]] double tolerable_lag() const;
  [[nodiscard]] bool lags_behind(Input<double> wall_velocity) const;

  CoupledState& state_;
  double area_ = 0;
  double volume_ = 0;
  double face_size_ = 0;
  /// The wall's velocity at the last move in this step, if there was one.
  Array<double> followed_;
  bool has_followed_ = false;
  Deferred flow_energy_;
};

}  // namespace thetafsi
