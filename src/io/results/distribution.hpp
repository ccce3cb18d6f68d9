#pragma once

#include <utility>
#include <vector>

#include "io/results/scene.hpp"

namespace thetafsi {

/// How a field's values are spread over an area, so that finely meshed places count no more.
class Distribution {
 public:
  /// Values that are not finite, or have no weight, are left out.
  Distribution(const std::vector<double>& values, const std::vector<double>& weights);

  [[nodiscard]] bool empty() const { return sorted_.empty(); }
  /// The least value that at least this share of the weight does not exceed. Zero if it is empty.
  [[nodiscard]] double quantile(double share) const;

 private:
  /// Each value, with the weight up to and including it.
  std::vector<std::pair<double, double>> sorted_;
};

/// For each point, a third of the area of its triangles.
std::vector<double> areas_at_points(const SceneSurface& surface);

/// Of the field of this name, over all surfaces that have it.
Distribution distribution_in(const std::vector<SceneSurface>& surfaces, const std::string& name);

}  // namespace thetafsi
