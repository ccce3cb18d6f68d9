#include "physics/mesh_motion.hpp"

#include "case/errors.hpp"
#include "kernels/vector.hpp"

namespace thetafsi {
namespace {

/// Each sub-iteration gains as much again.
constexpr double extension_reduction = 0.01;

}  // namespace

MeshMotion::MeshMotion(const Problem& problem, const CellBatches& cells, Input<double> undeformed,
                       Input<double> displacement)
    : extension_(problem),
      guard_(problem.domain.regions.fluid, Side::fluid, cells),
      positions_("MeshMotion::positions", undeformed.size()),
      last_velocity_("MeshMotion::last_velocity", undeformed.size()),
      velocity_("MeshMotion::velocity", undeformed.size()),
      midstep_("MeshMotion::midstep", undeformed.size()),
      end_("MeshMotion::end", undeformed.size()) {
  extension_.extend(displacement, 0, positions_);
  add(1, undeformed, positions_);
  before_the_run([this] { guard_.check(positions_); },
                 problem.spec.solid.initial_displacement.origin);
}

void MeshMotion::begin_step() {
  copy(last_velocity_, velocity_);
  copy(positions_, midstep_);
}

void MeshMotion::follow(const Step& step, Input<double> wall_velocity) {
  extension_.extend(wall_velocity, extension_reduction, velocity_);
  combine(1, positions_, step.delta(), velocity_, midstep_);
  guard_.check(midstep_);
}

void MeshMotion::check_end(const Step& step) const {
  combine(1, positions_, step.size, velocity_, end_);
  guard_.check(end_);
}

void MeshMotion::finish_step(const Step& step) {
  add(step.size, velocity_, positions_);
  copy(velocity_, last_velocity_);
}

void MeshMotion::exchange(Archive& archive) {
  archive.field("fluid.positions", positions_);
  archive.field("fluid.mesh_velocity", last_velocity_);
}

}  // namespace thetafsi
