#pragma once

#include "kernels/algebra/vector.hpp"
#include "linalg/archive.hpp"

namespace thetafsi {

/// A field that is known only at the times t^{n+theta}, such as the pressure or the traction.
class MidstepSeries {
 public:
  MidstepSeries(const std::string& label, int size) : last_(label, size), before_(label, size) {}

  [[nodiscard]] bool empty() const { return is_empty_; }

  /// What `extrapolate` gives until the first record, in place of zero.
  void start_from(Input<double> values) { copy(values, last_); }

  void record(double t, Input<double> values) {
    std::swap(last_, before_);
    copy(values, last_);
    spacing_ = is_empty_ ? 0 : t - last_time_;
    last_time_ = t;
    is_empty_ = false;
  }

  /// The line through the last two records at time t; with fewer records, the last one or zero.
  void extrapolate(double t, Span<double> values) const {
    const double ahead = spacing_ > 0 ? (t - last_time_) / spacing_ : 0;
    combine(1 + ahead, last_, -ahead, before_, values);
  }

  void serialize(Archive& archive, const std::string& name, const Sharing& sharing) {
    archive.numbers(name, last_time_, spacing_, is_empty_);
    archive.field(name + ".last", last_, sharing);
    archive.field(name + ".before", before_, sharing);
  }

 private:
  Array<double> last_;
  Array<double> before_;
  double last_time_ = 0;
  double spacing_ = 0;
  bool is_empty_ = true;
};

}  // namespace thetafsi
