#pragma once

#include "ale/harmonic_extension.hpp"
#include "core/step.hpp"
#include "field/folding.hpp"

namespace thetafsi {

/// The fluid's mesh as it follows the wall. It moves with one velocity throughout a step, as the
/// wall does, so the two stay together.
class MeshMotion {
 public:
  /// `displacement` is the wall's on the interface, at t = 0.
  MeshMotion(const Problem& problem, const CellBatches& cells, Input<double> undeformed,
             Input<double> displacement);

  /// Leaves the mesh where it is.
  void begin_step();
  /// If the wall's velocity would fold the mesh, it is held at the step's start instead: the first
  /// sub-iterations may overshoot. Throws a solve error if that happens again and again.
  void follow(const Step& step, Input<double> wall_velocity);
  /// After that: the step will end as if this velocity had been followed.
  void aim(Input<double> wall_velocity);
  /// Throws a solve error if the wall's last velocity folds the mesh.
  void check_end(const Step& step) const;
  void finish_step(const Step& step);

  /// At the end of the last step.
  [[nodiscard]] Input<double> positions() const { return positions_; }
  /// At t^{n+theta} of the last step that was solved.
  [[nodiscard]] Input<double> midstep_positions() const { return midstep_; }
  [[nodiscard]] bool is_held() const { return is_held_; }
  /// Empty while the mesh is held.
  [[nodiscard]] Input<double> velocity() const {
    return velocity_.first(is_held_ ? 0 : velocity_.size());
  }

  void serialize(Archive& archive, const Sharing& sharing);

 private:
  /// Returns false if a cell folds.
  bool try_to_follow(const Step& step, Input<double> wall_velocity, double reduction);

  HarmonicExtension extension_;
  FoldGuard guard_;
  Array<double> positions_;
  Array<double> last_velocity_;
  Array<double> velocity_;
  /// The one that takes it to the step's end.
  Array<double> final_velocity_;
  Array<double> midstep_;
  Array<double> end_;
  /// In this step.
  int folds_ = 0;
  bool is_held_ = false;
};

}  // namespace thetafsi
