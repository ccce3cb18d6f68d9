#pragma once

#include <set>

#include "physics/problem.hpp"

namespace thetafsi {

/// What adaptive steps need to know ahead of the data that drive a run.
class Drive {
 public:
  explicit Drive(const Problem& problem);

  /// The largest share of its peak in the run that any value has reached by about time t. It is 1
  /// for a start that is not from rest, and while nothing has begun. A solution that is still small
  /// for this reason need not be resolved to its own size.
  [[nodiscard]] double share(double t) const;

  /// The times at which a value jumps. A step would not see a jump in its second half.
  [[nodiscard]] const std::set<double>& jumps() const { return jumps_; }

 private:
  void find_jump(const Value& value, const Point& point, double from, double to);
  void add(const VectorValue& value, const std::vector<Point>& points);

  double end_;
  /// At equal distances in time, from 0 to the end.
  std::vector<double> shares_;
  std::set<double> jumps_;
};

}  // namespace thetafsi
