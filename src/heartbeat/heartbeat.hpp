#pragma once

#include "coupling/theta_method.hpp"
#include "heartbeat/heartbeat_outcome.hpp"
#include "heartbeat/heartbeat_plan.hpp"
#include "heartbeat/infusion.hpp"
#include "heartbeat/systolic_wall.hpp"
#include "post/opening_log.hpp"

namespace thetafsi {

/// Leads a run to its periodic state. It fits the reduced model to each beat, and that model then
/// says how far the beat is from periodic, and with which outlets the next should start.
class Heartbeat {
 public:
  /// Sets the method's outlets for the first beat. Keeps references to all arguments.
  Heartbeat(const Problem& problem, const HeartbeatPlan& plan, const OpeningLog& log,
            ThetaMethod& method);

  /// After each step, once the log has it. It stops the method after a beat that is periodic.
  void follow();

  /// The outlets change only as the next beat begins. So the results and the checkpoint at the end
  /// of a beat do not depend on whether the run goes on.
  [[nodiscard]] bool awaits_next_beat() const { return length(beats_) == begun_; }
  void begin_next_beat();

  /// The start of the beat that the last step belongs to.
  [[nodiscard]] double averaged_from() const;
  [[nodiscard]] std::optional<double> wanted_share(int opening) const;
  [[nodiscard]] HeartbeatOutcome outcome() const;
  [[nodiscard]] std::vector<std::string> notes() const;
  /// With the tuned outlets as they are now.
  [[nodiscard]] std::string case_text() const;
  /// Only if there is a wall.
  [[nodiscard]] const SystolicWall& systolic_wall() const { return *wall_; }

  /// After the method's own state.
  void serialize(Archive& archive);

 private:
  [[nodiscard]] Circuits circuits() const { return tuning_.circuits(spec_, plan_.openings); }
  [[nodiscard]] Circuits infused_circuits() const {
    return infusion_.applied_to(circuits(), model_.start);
  }
  [[nodiscard]] bool is_periodic() const;
  /// Counted from 0.
  [[nodiscard]] BeatSamples logged_beat(int number) const;
  [[nodiscard]] int unsettled_steps() const;
  void judge_beat();
  void install_circuits();
  void install_capacitors();
  [[nodiscard]] std::vector<std::string> notes_on_targets() const;

  const CaseSpec& spec_;
  const HeartbeatSpec& wanted_;
  const HeartbeatPlan& plan_;
  const OpeningLog& log_;
  ThetaMethod& method_;
  /// Null if no opening has a circuit.
  Outlets* outlets_;
  std::optional<SystolicWall> wall_;
  /// Fitted to the last whole beat.
  ReducedModel model_;
  Tuning tuning_;
  /// At the start of the current beat, or at its end once it is judged.
  ReducedState state_;
  Infusion infusion_;
  int begun_ = 1;
  std::vector<BeatRecord> beats_;
  /// The last beat's scaled difference from what the model had predicted for it.
  Eigen::VectorXd surprise_;
};

}  // namespace thetafsi
