#include "io/results/simplification.hpp"

#include <numeric>

namespace thetafsi {
namespace {

/// Moves the points of each group to their mean. Points in no triangle are dropped.
SceneSurface merged(const SceneSurface& surface, const std::vector<int>& group_of_point,
                    std::vector<std::array<int, 3>> triangles_of_groups) {
  SceneSurface result{surface.name,        {}, std::move(triangles_of_groups), surface.colour,
                      surface.shows_edges, {}};
  std::vector<int> number_of_group(surface.points.size(), -1);
  int count = 0;
  for (std::array<int, 3>& triangle : result.triangles) {
    for (int& corner : triangle) {
      if (number_of_group[corner] < 0) number_of_group[corner] = count++;
      corner = number_of_group[corner];
    }
  }
  const auto means_of = [&](const auto& values) {
    std::decay_t<decltype(values)> means(count);
    std::vector<int> members(count);
    for (std::size_t k = 0; k < values.size(); ++k) {
      const int to = number_of_group[group_of_point[k]];
      if (to >= 0) means[to] = means[to] + (1.0 / ++members[to]) * (values[k] - means[to]);
    }
    return means;
  };
  result.points = means_of(surface.points);
  for (const SceneField& field : surface.fields) {
    result.fields.push_back(
        {field.name, field.unit, means_of(field.values), field.meaning, field.range});
  }
  return result;
}

/// Which of the six directions along the axes each point faces most. Only points that face the same
/// way are merged, so that the two sides of a thin wall or a narrow branch stay apart.
std::vector<int> facings_of(const SceneSurface& surface) {
  const std::vector<Point>& points = surface.points;
  std::vector<Point> normals(points.size());
  for (const auto& [a, b, c] : surface.triangles) {
    const Point normal = cross(points[b] - points[a], points[c] - points[a]);
    for (const int point : {a, b, c}) normals[point] = normals[point] + normal;
  }
  std::vector<int> facings;
  for (const auto& normal : normals) {
    const std::array along{normal[0], normal[1], normal[2], -normal[0], -normal[1], -normal[2]};
    facings.push_back(std::max_element(along.begin(), along.end()) - along.begin());
  }
  return facings;
}

SceneSurface clustered(const SceneSurface& surface, const std::vector<int>& facings,
                       const Point& origin, double spacing) {
  std::vector<std::pair<std::array<int, 4>, int>> cubes;
  for (std::size_t k = 0; k < surface.points.size(); ++k) {
    const Point at = (1 / spacing) * (surface.points[k] - origin);
    const auto cube = [&at](int i) { return static_cast<int>(at[i]); };
    cubes.emplace_back(std::array{cube(0), cube(1), cube(2), facings[k]}, k);
  }
  std::sort(cubes.begin(), cubes.end());
  std::vector<int> groups(cubes.size());
  for (std::size_t k = 1; k < cubes.size(); ++k) {
    const bool is_new = cubes[k].first != cubes[k - 1].first;
    groups[cubes[k].second] = groups[cubes[k - 1].second] + (is_new ? 1 : 0);
  }
  std::vector<std::array<int, 3>> triangles;
  for (const auto& [a, b, c] : surface.triangles) {
    std::array corners{groups[a], groups[b], groups[c]};
    std::sort(corners.begin(), corners.end());
    if (corners[0] != corners[1] && corners[1] != corners[2]) triangles.push_back(corners);
  }
  std::sort(triangles.begin(), triangles.end());
  triangles.erase(std::unique(triangles.begin(), triangles.end()), triangles.end());
  return merged(surface, groups, std::move(triangles));
}

double median_edge(const SceneSurface& surface) {
  std::vector<double> lengths;
  for (const std::array<int, 3>& corners : surface.triangles) {
    lengths.push_back(norm(surface.points[corners[1]] - surface.points[corners[0]]));
  }
  const auto middle = lengths.begin() + lengths.size() / 2;
  std::nth_element(lengths.begin(), middle, lengths.end());
  return *middle;
}

}  // namespace

SceneSurface compacted(const SceneSurface& surface) {
  const auto is_finite = [&surface](int point) {
    const Point& place = surface.points[point];
    return std::isfinite(place[0] + place[1] + place[2]);
  };
  std::vector<std::array<int, 3>> triangles;
  for (const std::array<int, 3>& corners : surface.triangles) {
    if (std::all_of(corners.begin(), corners.end(), is_finite)) triangles.push_back(corners);
  }
  std::vector<int> each_alone(surface.points.size());
  std::iota(each_alone.begin(), each_alone.end(), 0);
  SceneSurface result = merged(surface, each_alone, std::move(triangles));
  result.is_quadratic = surface.is_quadratic && result.triangles.size() == surface.triangles.size();
  return result;
}

SceneSurface simplified(const SceneSurface& surface, double share) {
  if (share >= 1 || surface.triangles.empty()) return surface;
  Box box;
  for (const Point& point : surface.points) box.add(point);
  const double size = norm(box.extent());
  if (size == 0) return compacted({surface.name, {}, {}, surface.colour, false, {}});
  const std::vector<int> facings = facings_of(surface);
  // The first grid errs on the fine side. Its cubes can be numbered by an int.
  double spacing = std::max(0.5 * median_edge(surface) / std::sqrt(share), 1e-6 * size);
  while (true) {
    SceneSurface result = clustered(surface, facings, box.low, spacing);
    const double kept = std::max(1.0 * result.points.size() / surface.points.size(),
                                 1.0 * result.triangles.size() / surface.triangles.size());
    if (kept <= share || spacing > size) return result;
    spacing *= 1.05 * std::sqrt(kept / share);
  }
}

}  // namespace thetafsi
