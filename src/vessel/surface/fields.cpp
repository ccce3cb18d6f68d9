#include "vessel/surface/fields.hpp"

#include <queue>

namespace thetafsi {

std::vector<Point> blurred_normals(const Surface& surface, const Lists& neighbours, int passes) {
  std::vector<Point> normals = point_normals(surface);
  blur(normals, neighbours, passes);
  for (Point& normal : normals) normal = unit(normal);
  return normals;
}

std::vector<double> mean_edge_lengths(const Surface& surface, const Lists& neighbours) {
  std::vector<double> lengths(neighbours.size());
  for (int point = 0; point < length(lengths); ++point) {
    for (const int other : neighbours[point])
      lengths[point] +=
          norm(surface.points[other] - surface.points[point]) / length(neighbours[point]);
  }
  return lengths;
}

void limit_slope(std::vector<double>& values, const Surface& surface, const Lists& neighbours,
                 double slope) {
  using Entry = std::pair<double, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  for (int point = 0; point < length(values); ++point) {
    if (values[point] < Box::huge) queue.emplace(values[point], point);
  }
  while (!queue.empty()) {
    const auto [value, point] = queue.top();
    queue.pop();
    if (value > values[point]) continue;
    for (const int other : neighbours[point]) {
      const double limit = value + slope * norm(surface.points[other] - surface.points[point]);
      if (limit < values[other]) queue.emplace(values[other] = limit, other);
    }
  }
}

}  // namespace thetafsi
