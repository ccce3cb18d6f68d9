#pragma once

#include <set>

#include "case/spec.hpp"
#include "core/step.hpp"
#include "linalg/archive.hpp"

namespace thetafsi {

/// Chooses adaptive steps from their estimated errors. They land on each multiple of
/// output.interval, on the Forcing's events, on the end of each heartbeat, and on the end.
class StepControl {
 public:
  StepControl(const CaseSpec& spec, std::set<double> events);

  /// Before steps that have no estimate.
  void start_gently();

  /// The step to try after `last`.
  [[nodiscard]] Step next(const Step& last) const;

  /// Whether a step with this error, if it has an estimate, may stand.
  bool accepts(const Step& step, std::optional<double> error);
  /// After a solve that failed: whether there is a shorter step to try.
  bool retreats_from(const Step& step);

  [[nodiscard]] bool has_ended(const Step& last) const { return last.end >= time_.end; }
  [[nodiscard]] int rejected() const { return rejected_; }
  /// Steps of time.min_step that stand although they missed the tolerance.
  [[nodiscard]] int forced() const { return forced_; }

  void serialize(Archive& archive);

 private:
  [[nodiscard]] double next_stop(double t) const;
  void aim_at(double size);
  /// Counts the rejection, unless the step is as short as it may be.
  bool rejects(const Step& step, double factor);

  const TimeSpec& time_;
  const std::optional<HeartbeatSpec>& heartbeat_;
  double interval_;
  std::set<double> events_;
  /// The size that the errors ask for. Landing may shorten it.
  double aim_ = 0;
  bool was_rejected_ = false;
  int rejected_ = 0;
  int forced_ = 0;
};

}  // namespace thetafsi
