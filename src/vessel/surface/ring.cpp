#include "vessel/surface/ring.hpp"

namespace thetafsi {
namespace {

std::vector<std::array<Point, 2>> edges_of_loop(const Surface& surface,
                                                const std::vector<int>& loop) {
  std::vector<std::array<Point, 2>> edges(loop.size());
  for (int k = 0; k < length(loop); ++k)
    edges[k] = {surface.points[loop[k]], surface.points[loop[(k + 1) % length(loop)]]};
  return edges;
}

}  // namespace

Ring::Ring(const std::vector<std::array<Point, 2>>& edges) {
  for (const auto& [start, end] : edges) {
    perimeter += norm(end - start);
    centre += (norm(end - start) / 2) * (start + end);
  }
  centre = perimeter > 0 ? (1 / perimeter) * centre : edges.front().front();
  for (const auto& [start, end] : edges) normal += 0.5 * cross(end - centre, start - centre);
  area = norm(normal);
  normal = unit(normal);
}

Ring::Ring(const Surface& surface, const std::vector<int>& loop)
    : Ring(edges_of_loop(surface, loop)) {}

std::array<Point, 2> axes_across(const Point& normal) {
  const Point guide = std::abs(normal[0]) < 0.7 ? Point{{1, 0, 0}} : Point{{0, 1, 0}};
  const Point first = unit(across(guide, normal));
  return {first, cross(normal, first)};
}

}  // namespace thetafsi
