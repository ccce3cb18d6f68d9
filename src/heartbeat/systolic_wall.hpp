#pragma once

#include "post/wall_stresses.hpp"
#include "solid/solid.hpp"

namespace thetafsi {

/// The wall as it was at the step of a beat's highest pressure.
class SystolicWall {
 public:
  /// Keeps references to both arguments.
  SystolicWall(const Problem& problem, const Solid& solid)
      : problem_(problem),
        solid_(solid),
        displacement_("SystolicWall::displacement", solid.displacement().size()) {}

  /// After each step.
  void follow(double pressure, bool begins_anew) {
    if (!begins_anew && pressure <= peak_) return;
    peak_ = pressure;
    copy(solid_.displacement(), displacement_);
  }

  [[nodiscard]] std::vector<double> von_mises() const {
    WallState state = solid_.state();
    state.displacement = download(displacement_);
    return wall_stresses(problem_.domain.regions.solid, problem_.wall.blocks, state,
                         problem_.split.regions.solid.nodes)
        .von_mises;
  }

  void serialize(Archive& archive) {
    archive.numbers("heartbeat.peak", peak_);
    archive.field("heartbeat.peak_displacement", displacement_,
                  problem_.split.regions.solid.vectors);
  }

 private:
  const Problem& problem_;
  const Solid& solid_;
  Array<double> displacement_;
  double peak_ = 0;
};

}  // namespace thetafsi
