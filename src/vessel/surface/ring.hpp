#pragma once

#include "vessel/surface/surface.hpp"

namespace thetafsi {

/// The size and the attitude of a loop of edges.
class Ring {
 public:
  /// Edges run as on the triangles that remain, so that the normal points out of the lumen.
  explicit Ring(const std::vector<std::array<Point, 2>>& edges);
  Ring(const Surface& surface, const std::vector<int>& loop);

  /// Of the circle with the same area.
  [[nodiscard]] double radius() const { return std::sqrt(area / pi); }
  /// 1 for a circle.
  [[nodiscard]] double roundness() const { return 4 * pi * area / (perimeter * perimeter); }

  Point centre{};
  Point normal{};
  double area = 0;
  double perimeter = 0;
};

/// Two unit vectors that make a right-handed frame with a unit normal.
std::array<Point, 2> axes_across(const Point& normal);

}  // namespace thetafsi
