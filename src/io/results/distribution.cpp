#include "io/results/distribution.hpp"

namespace thetafsi {

Distribution::Distribution(const std::vector<double>& values, const std::vector<double>& weights) {
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (std::isfinite(values[k]) && weights[k] > 0) sorted_.emplace_back(values[k], weights[k]);
  }
  std::sort(sorted_.begin(), sorted_.end());
  for (std::size_t k = 1; k < sorted_.size(); ++k) sorted_[k].second += sorted_[k - 1].second;
}

double Distribution::quantile(double share) const {
  if (empty()) return 0;
  const double weight = share * sorted_.back().second;
  const auto falls_short = [weight](const auto& entry) { return entry.second < weight; };
  return std::partition_point(sorted_.begin(), sorted_.end() - 1, falls_short)->first;
}

std::vector<double> areas_at_points(const SceneSurface& surface) {
  const std::vector<Point>& points = surface.points;
  std::vector<double> areas(points.size());
  for (const auto& [a, b, c] : surface.triangles) {
    const double area = norm(cross(points[b] - points[a], points[c] - points[a])) / 2;
    for (const int point : {a, b, c}) areas[point] += area / 3;
  }
  return areas;
}

Distribution distribution_in(const std::vector<SceneSurface>& surfaces, const std::string& name) {
  std::vector<double> values;
  std::vector<double> areas;
  for (const SceneSurface& surface : surfaces) {
    for (const SceneField& field : surface.fields) {
      if (field.name != name) continue;
      const std::vector<double> own = areas_at_points(surface);
      areas.insert(areas.end(), own.begin(), own.end());
      values.insert(values.end(), field.values.begin(), field.values.end());
    }
  }
  return {values, areas};
}

}  // namespace thetafsi
