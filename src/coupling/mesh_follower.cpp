#include "coupling/mesh_follower.hpp"

#include "mesh/sizes.hpp"

namespace thetafsi {
namespace {

/// A stiff wall moves far more slowly than the flow, and a small force may still shift it as a
/// whole. So the lag also stays below so many times the tolerance, relative to the wall's velocity.
constexpr double lag_in_tolerances = 100;

}  // namespace

MeshFollower::MeshFollower(CoupledState& state) : state_(state) {
  if (state.fluid()->mesh() == nullptr) return;
  const Domain& domain = state.problem().domain;
  area_ = interface_area(domain);
  volume_ = domain.regions.fluid.volume();
  const double faces = domain.interface.face_count();
  face_size_ = domain.dim() == 2 ? area_ / faces : std::sqrt(area_ / faces);
  followed_ = Array<double>("MeshFollower::followed", state.interface().size());
  lag_ = Array<double>("MeshFollower::lag", followed_.size());
}

// A lag in the mesh's velocity turns the faces by its product with the step over their size, and
// is an error in the convective velocity. Both stay within the tolerance.
void MeshFollower::begin_step() {
  if (followed_.empty()) return;
  has_followed_ = false;
  const CaseSpec& spec = state_.problem().spec;
  const Field& flow = state_.fluid()->field();
  const double speed = std::sqrt(2 * flow.energy() / (spec.fluid.density * volume_));
  tolerable_lag_ = spec.coupling.tolerance * std::min(speed, face_size_ / flow.site().step.delta());
}

bool MeshFollower::lags_behind(Input<double> wall_velocity) const {
  if (!has_followed_ || state_.fluid()->mesh()->is_held()) return true;
  combine(1, wall_velocity, -1, followed_, lag_);
  const Interface& interface = state_.interface();
  const double share = lag_in_tolerances * state_.problem().spec.coupling.tolerance;
  return interface.velocities().residual_norm(lag_) >
         std::min(tolerable_lag_ * std::sqrt(interface.alpha() * area_),
                  share * interface.velocities().residual_norm(wall_velocity));
}

bool MeshFollower::follow(Input<double> wall_velocity) {
  if (followed_.empty() || !lags_behind(wall_velocity)) return false;
  const PhaseClock::Scope phase(state_.clock(), "mesh");
  state_.fluid()->follow_wall(wall_velocity);
  copy(wall_velocity, followed_);
  has_followed_ = true;
  return true;
}

void MeshFollower::finish(Input<double> wall_velocity) {
  if (followed_.empty()) return;
  const PhaseClock::Scope phase(state_.clock(), "mesh");
  state_.fluid()->aim_mesh(wall_velocity);
}

}  // namespace thetafsi
