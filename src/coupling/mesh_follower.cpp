#include "coupling/mesh_follower.hpp"

#include "mesh/sizes.hpp"

namespace thetafsi {
namespace {

/// A stiff wall moves far more slowly than the flow, and a small force may still shift it as a
/// whole. So the lag also stays below so many times the tolerance, relative to the wall's velocity.
constexpr double lag_in_tolerances = 100;

}  // namespace

MeshFollower::MeshFollower(CoupledState& state) : state_(state) {
  if (!moves()) return;
  const Domain& domain = state.problem().whole().domain;
  area_ = interface_area(domain);
  volume_ = domain.regions.fluid.volume();
  const double faces = domain.interface.face_count();
  face_size_ = domain.dim() == 2 ? area_ / faces : std::sqrt(area_ / faces);
  followed_ = Array<double>("MeshFollower::followed", state.interface().size());
}

void MeshFollower::begin_step() {
  if (!moves()) return;
  has_followed_ = false;
  flow_energy_ = state_.fluid()->field().energy();
}

// A lag in the mesh's velocity turns the faces by its product with the step over their size, and
// is an error in the convective velocity. Both stay within the tolerance.
double MeshFollower::tolerable_lag() const {
  const CaseSpec& spec = state_.problem().spec;
  const double speed = std::sqrt(2 * flow_energy_ / (spec.fluid.density * volume_));
  const double delta = state_.fluid()->field().site().step.delta();
  return spec.coupling.tolerance * std::min(speed, face_size_ / delta);
}

bool MeshFollower::lags_behind(Input<double> wall_velocity) const {
  if (!has_followed_ || state_.fluid()->mesh()->is_held()) return true;
  const Interface& interface = state_.interface();
  const Deferred lag = interface.velocities().residual_norm(wall_velocity, followed_);
  const double speed = interface.velocities().residual_norm(wall_velocity);
  const double share = lag_in_tolerances * state_.problem().spec.coupling.tolerance;
  return lag > std::min(tolerable_lag() * std::sqrt(interface.alpha() * area_), share * speed);
}

bool MeshFollower::follow(Input<double> wall_velocity) {
  if (!moves() || !lags_behind(wall_velocity)) return false;
  const PhaseClock::Scope phase(state_.clock(), "mesh");
  state_.fluid()->follow_wall(wall_velocity);
  copy(wall_velocity, followed_);
  has_followed_ = true;
  return true;
}

void MeshFollower::finish(Input<double> wall_velocity) {
  if (!moves()) return;
  const PhaseClock::Scope phase(state_.clock(), "mesh");
  state_.fluid()->aim_mesh(wall_velocity);
}

}  // namespace thetafsi
