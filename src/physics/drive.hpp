#pragma once

#include "physics/problem.hpp"

namespace thetafsi {

/// How far the data that drive a run from rest have risen towards their peaks. A solution that is
/// still small for that reason need not be resolved to its own size.
class Drive {
 public:
  explicit Drive(const Problem& problem);

  /// The largest share of its peak in the run that any value has reached by about time t. It is 1
  /// for a start that is not from rest, and while nothing has begun.
  [[nodiscard]] double share(double t) const;

 private:
  void add(const VectorValue& value, const std::vector<Point>& points);

  double end_;
  /// At equal distances in time, from 0 to the end.
  std::vector<double> shares_;
};

}  // namespace thetafsi
