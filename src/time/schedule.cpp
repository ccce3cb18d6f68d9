#include "time/schedule.hpp"

#include "core/errors.hpp"

namespace thetafsi {

double as_decimal(double time) {
  return std::stod(fmt::format("{:.14e}", time));
}

double Schedule::grid_time(int number) const {
  return as_decimal(origin_ + (number - steps_to_origin_) * size_);
}

int Schedule::step_count() const {
  return std::max(1, steps_to_origin_ + time_.steps_from(origin_));
}

bool Schedule::is_cut_short(int number) const {
  return number == step_count() && std::abs(grid_time(number) - time_.end) > 1e-9 * size_;
}

Step Schedule::step(int number, double start) const {
  if (is_cut_short(number)) return {start, time_.end, time_.end - start, time_.theta};
  const bool joins_grid = number == steps_to_origin_ + 1 && start - origin_ > 1e-6 * size_;
  return {start, grid_time(number), joins_grid ? grid_time(number) - start : size_, time_.theta};
}

void Schedule::serialize(Archive& archive, int number, double t) {
  archive.numbers("schedule", size_, origin_, steps_to_origin_);
  archive.require(origin_ >= 0 && origin_ <= t && steps_to_origin_ <= number, "schedule");
  if (t > time_.end + 1e-6 * size_) {
    throw input_error("time.end is {:g}, but the checkpoint is already at t = {:g}", time_.end, t);
  }
  if (size_ == time_.step) return;
  size_ = time_.step;
  origin_ = has_beats_ ? size_ * std::floor(t / size_ + 1e-6) : t;
  steps_to_origin_ = number;
}

}  // namespace thetafsi
