#pragma once

#include "case/spec.hpp"
#include "core/step.hpp"
#include "linalg/archive.hpp"

namespace thetafsi {

/// 3 * 1e-4 should be 0.0003, in the outputs and in the user's `t <= 0.0003`.
double as_decimal(double time);

/// The times of fixed steps. They lie on a grid from t = 0, or from where a resumed run changed its
/// step; the last is cut short to reach the end. With a heartbeat, the grid is always from t = 0.
class Schedule {
 public:
  explicit Schedule(const CaseSpec& spec)
      : time_(spec.time), has_beats_(spec.heartbeat.has_value()), size_(spec.time.step) {}

  /// Step `number`, counted from 1, which begins at `start`.
  [[nodiscard]] Step step(int number, double start) const;
  [[nodiscard]] int step_count() const;
  [[nodiscard]] bool is_cut_short(int number) const;

  /// After step `number`, which ended at t.
  void serialize(Archive& archive, int number, double t);

 private:
  [[nodiscard]] double grid_time(int number) const;

  const TimeSpec& time_;
  bool has_beats_;
  double size_;
  double origin_ = 0;
  int steps_to_origin_ = 0;
};

}  // namespace thetafsi
