#pragma once

#include <vector>

#include "core/point.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {

/// Counter-clockwise from outside of the lumen. Its edge k runs from corner k to the next.
using Triangle = std::array<int, 3>;

/// For each of some things, the numbers of others.
using Lists = std::vector<std::vector<int>>;

struct Surface {
  std::vector<Point> points;
  std::vector<Triangle> triangles;

  [[nodiscard]] std::array<Point, 3> corners(int triangle) const {
    const auto [a, b, c] = triangles[triangle];
    return {points[a], points[b], points[c]};
  }
  [[nodiscard]] Point area_vector(int triangle) const {
    const auto [a, b, c] = corners(triangle);
    return 0.5 * cross(b - a, c - a);
  }
  [[nodiscard]] Point centre(int triangle) const {
    const auto [a, b, c] = corners(triangle);
    return (1.0 / 3) * (a + b + c);
  }
  [[nodiscard]] double edge_length(int triangle, int edge) const {
    return norm(points[triangles[triangle][(edge + 1) % 3]] - points[triangles[triangle][edge]]);
  }
  [[nodiscard]] double median_edge_length() const;

  int add(const Point& point) {
    points.push_back(point);
    return length(points) - 1;
  }

  /// Drops the other triangles and the unused points. Returns each point's former number.
  std::vector<int> keep(const std::vector<bool>& is_kept);
  std::vector<int> drop_unused_points() { return keep(std::vector(triangles.size(), true)); }
};

/// Unit vectors, weighted by area so that slivers do not count.
std::vector<Point> point_normals(const Surface& surface);

/// A third of each triangle's.
std::vector<double> point_areas(const Surface& surface);

Lists triangles_of_points(const Surface& surface);
Lists neighbours_of_points(const Surface& surface);

inline constexpr int open_edge = -1;
inline constexpr int crowded_edge = -2;

/// The triangle across each edge: `open_edge` if there is none, and `crowded_edge` if several.
std::vector<std::array<int, 3>> neighbours_of_triangles(const Surface& surface);

/// The loops of open edges, as points in the edges' direction. No two loops may share a point.
Lists rims_of(const Surface& surface);

/// For each point, the number of its rim, or -1.
std::vector<int> rims_of_points(const Surface& surface, const Lists& rims);

/// The middle one, or the upper of two.
double median_of(std::vector<double> values);

}  // namespace thetafsi
