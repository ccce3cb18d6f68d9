#include "mesh/locator.hpp"

#include <algorithm>
#include <limits>

namespace thetafsi {
namespace {

constexpr int cells_per_leaf = 16;
/// In barycentric coordinates; enough for a mesh stored in single precision.
constexpr double slack = 1e-5;

}  // namespace

Locator::Locator(const Region& region) : region_(region) {
  build(1, 0, region.cell_count());
}

Locator::Box Locator::build(std::size_t box, int begin, int end) {
  const double huge = std::numeric_limits<double>::infinity();
  Box bounds{{{huge, huge, huge}}, {{-huge, -huge, -huge}}};
  const auto include = [&bounds](const Point& point) {
    for (int i = 0; i < 3; ++i) {
      bounds.low[i] = std::min(bounds.low[i], point[i]);
      bounds.high[i] = std::max(bounds.high[i], point[i]);
    }
  };
  if (end - begin <= cells_per_leaf) {
    for (int cell = begin; cell < end; ++cell) {
      for (int a = 0; a <= region_.dim; ++a) include(region_.points[region_.nodes_of(cell)[a]]);
    }
  } else {
    const int middle = (begin + end) / 2;
    for (const Box& half : {build(2 * box, begin, middle), build(2 * box + 1, middle, end)}) {
      include(half.low);
      include(half.high);
    }
  }
  boxes_.resize(std::max(boxes_.size(), box + 1));
  boxes_[box] = bounds;
  return bounds;
}

std::optional<Location> Locator::find(const Point& point) const {
  return search(1, 0, region_.cell_count(), point);
}

std::optional<Location> Locator::search(std::size_t box, int begin, int end,
                                        const Point& point) const {
  const auto& [low, high] = boxes_[box];
  const double margin = slack * norm(high - low);
  for (int i = 0; i < 3; ++i) {
    if (point[i] < low[i] - margin || point[i] > high[i] + margin) return std::nullopt;
  }
  // Of the cells that hold the point within the slack, take the one that holds it best.
  std::optional<Location> best;
  double best_depth = -slack;
  const auto consider = [&](const std::optional<Location>& candidate) {
    if (!candidate) return;
    const auto* first = candidate->coordinates.data();
    const double depth = *std::min_element(first, first + region_.dim + 1);
    if (depth > best_depth) {
      best_depth = depth;
      best = candidate;
    }
  };
  if (end - begin > cells_per_leaf) {
    const int middle = (begin + end) / 2;
    consider(search(2 * box, begin, middle, point));
    consider(search(2 * box + 1, middle, end, point));
    return best;
  }
  for (int cell = begin; cell < end; ++cell) {
    const CellGeometry geometry = region_.geometry(cell);
    const Point offset = point - region_.points[region_.nodes_of(cell)[0]];
    Location location{cell, {1, 0, 0, 0}};
    for (int a = 0; a <= region_.dim; ++a) {
      location.coordinates[a] += dot(geometry.gradients[a], offset);
    }
    consider(location);
  }
  return best;
}

Point Locator::nearest_node(const Point& point) const {
  return *std::min_element(
      region_.points.begin(), region_.points.end(),
      [&point](const Point& a, const Point& b) { return norm(a - point) < norm(b - point); });
}

}  // namespace thetafsi
