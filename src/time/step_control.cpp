#include "time/step_control.hpp"

#include <algorithm>

#include "time/schedule.hpp"

namespace thetafsi {
namespace {

/// A new size aims at this share of what the tolerance allows, within these ratios to the last.
constexpr double safety = 0.85;
constexpr double least_ratio = 0.2;
constexpr double greatest_ratio = 2;

/// Within these ratios the size stays, so that the solvers keep what they have learnt.
constexpr double kept_from = 0.95;
constexpr double kept_until = 1.2;

/// A solve that failed gives no estimate, so the step is cut by nearly the most.
constexpr double ratio_after_failure = 0.25;

/// Sizes and times that differ by this share are the same.
constexpr double hair = 1e-9;

}  // namespace

StepControl::StepControl(const CaseSpec& spec, std::set<double> events)
    : time_(spec.time),
      heartbeat_(spec.heartbeat),
      interval_(spec.output.interval),
      events_(std::move(events)) {
  start_gently();
}

// The error of a step is of third order, so this ties it to the tolerance.
void StepControl::start_gently() {
  aim_at(std::min(time_.step, time_.max_step) * std::cbrt(time_.tolerance));
}

void StepControl::aim_at(double size) {
  aim_ = std::clamp(size, time_.min_step, time_.max_step);
}

double StepControl::next_stop(double t) const {
  double stop = time_.end;
  if (heartbeat_) {
    const double beat_end = as_decimal(heartbeat_->period * (heartbeat_->beats_until(t) + 1));
    if (beat_end < stop - time_.min_step) stop = beat_end;
  }
  if (interval_ > 0) {
    const double output = as_decimal(interval_ * (std::floor(t / interval_ + hair) + 1));
    if (output < stop - 1e-6 * interval_) stop = output;
  }
  const auto event = events_.upper_bound(t + time_.min_step);
  return event != events_.end() && *event < stop - time_.min_step ? as_decimal(*event) : stop;
}

Step StepControl::next(const Step& last) const {
  const double start = last.end;
  const double stop = next_stop(start);
  // Equal steps up to the stop leave no sliver before it.
  const double count = std::max(1.0, std::ceil((stop - start) / aim_ - hair));
  double size = count > 8 && interval_ == 0 ? aim_ : (stop - start) / count;
  if (std::abs(size - last.size) <= hair * size) size = last.size;
  return {start, count == 1 ? stop : start + size, size, time_.theta};
}

bool StepControl::rejects(const Step& step, double factor) {
  if (std::min(aim_, step.size) <= time_.min_step) return false;
  aim_at(factor * step.size);
  was_rejected_ = true;
  ++rejected_;
  return true;
}

bool StepControl::accepts(const Step& step, std::optional<double> error) {
  if (!error) return true;
  // Far from theta = 1/2 the error is of second order, and this exponent only reacts more gently.
  const double ratio = safety * std::cbrt(time_.tolerance / *error);
  if (*error > time_.tolerance) {
    if (rejects(step, std::max(ratio, least_ratio))) return false;
    ++forced_;
  }
  const double wanted = step.size * std::min(ratio, was_rejected_ ? 1 : greatest_ratio);
  was_rejected_ = false;
  // A size that landing has cut may grow by any amount: it could be just short of saving a step.
  const double until = step.size < kept_from * aim_ ? 1 : kept_until;
  if (wanted < kept_from * aim_ || wanted > until * aim_) aim_at(wanted);
  return true;
}

bool StepControl::retreats_from(const Step& step) {
  return rejects(step, ratio_after_failure);
}

void StepControl::serialize(Archive& archive) {
  archive.numbers("step_control", aim_, was_rejected_, rejected_, forced_);
  archive.require(aim_ > 0, "step_control");
  aim_at(aim_);
}

}  // namespace thetafsi
