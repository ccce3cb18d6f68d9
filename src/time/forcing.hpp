#pragma once

#include <set>

#include "problem/problem.hpp"

namespace thetafsi {

/// What adaptive steps need to know ahead of the data that drive a run.
class Forcing {
 public:
  /// Throws an input error if a value is not finite.
  explicit Forcing(const Problem& problem);

  /// The largest share of its peak in the run that any value has reached by about time t. It is 1
  /// for a start that is not from rest, and while nothing has begun. A solution that is still small
  /// for this reason need not be resolved to its own size.
  [[nodiscard]] double share(double t) const;

  /// Times to land on: where a value jumps, and around the start of a sharp change. A step samples
  /// its loads once, so it would miss a jump in its second half, or a whole pulse.
  [[nodiscard]] const std::set<double>& events() const { return events_; }

 private:
  [[nodiscard]] double time_of(int sample) const;
  /// Finds its events, and returns its samples.
  std::vector<double> scan(const Value& value, const Point& point);
  void find_jump(const Value& value, const Point& point, double from, double to);
  void add(const VectorValue& value, const std::vector<Point>& points);

  double end_;
  /// At equal distances in time, from 0 to the end.
  std::vector<double> shares_;
  std::set<double> events_;
};

}  // namespace thetafsi
