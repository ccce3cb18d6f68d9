#include "ale/mesh_motion.hpp"

#include "core/errors.hpp"
#include "kernels/algebra/vector.hpp"

namespace thetafsi {
namespace {

/// Each sub-iteration gains as much again.
constexpr double extension_reduction = 0.01;

/// A wall that folds the mesh in so many sub-iterations of a step is not just overshooting.
constexpr int most_folds = 4;

}  // namespace

MeshMotion::MeshMotion(const Problem& problem, const CellBatches& cells, Input<double> undeformed,
                       Input<double> displacement)
    : extension_(problem),
      guard_(problem, Side::fluid, cells),
      positions_("MeshMotion::positions", undeformed.size()),
      last_velocity_("MeshMotion::last_velocity", undeformed.size()),
      velocity_("MeshMotion::velocity", undeformed.size()),
      final_velocity_("MeshMotion::final_velocity", undeformed.size()),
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
  folds_ = 0;
  is_held_ = false;
}

bool MeshMotion::try_to_follow(const Step& step, Input<double> wall_velocity, double reduction) {
  extension_.extend(wall_velocity, reduction, velocity_);
  combine(1, positions_, step.delta(), velocity_, midstep_);
  return !guard_.is_folded(midstep_);
}

void MeshMotion::follow(const Step& step, Input<double> wall_velocity) {
  // What a rough solve leaves may be enough to fold a thin cell.
  is_held_ = !try_to_follow(step, wall_velocity, extension_reduction) &&
             !try_to_follow(step, wall_velocity, 0);
  copy(velocity_, final_velocity_);
  if (!is_held_) return;
  if (++folds_ >= most_folds) guard_.check(midstep_);
  copy(positions_, midstep_);
}

void MeshMotion::aim(Input<double> wall_velocity) {
  if (!is_held_) extension_.extend(wall_velocity, extension_reduction, final_velocity_);
}

void MeshMotion::check_end(const Step& step) const {
  combine(1, positions_, is_held_ ? step.delta() : step.size, final_velocity_, end_);
  guard_.check(end_);
}

void MeshMotion::finish_step(const Step& step) {
  add(step.size, final_velocity_, positions_);
  copy(final_velocity_, last_velocity_);
}

void MeshMotion::serialize(Archive& archive, const Sharing& sharing) {
  archive.field("fluid.positions", positions_, sharing);
  archive.field("fluid.mesh_velocity", last_velocity_, sharing);
}

}  // namespace thetafsi
