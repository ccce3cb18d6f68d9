#include "mesh/locator.hpp"

#include <algorithm>

namespace thetafsi {
namespace {

/// Testing so few cells costs about as much as another level of the tree.
constexpr int cells_per_leaf = 16;
constexpr int newton_steps = 20;

/// In barycentric coordinates: enough for a mesh stored in single precision, and for a point on
/// the surface that curved cells approximate.
constexpr double straight_slack = 1e-5;
constexpr double curved_slack = 5e-3;

}  // namespace

Locator::Locator(const Region& region) : region_(region) {
  if (!region.empty()) build(1, 0, region.cell_count());
}

Box Locator::build(std::size_t box, int begin, int end) {
  Box bounds;
  if (end - begin <= cells_per_leaf) {
    for (int cell = begin; cell < end; ++cell) {
      // A curved cell lies within the control points of its edges.
      const NodePoints nodes = region_.node_points(cell);
      for (int a = 0; a <= region_.dim; ++a) bounds.add(nodes[a]);
      for (int e = 0; region_.is_curved(cell) && e < simplex::edges(region_.dim); ++e) {
        bounds.add(2 * nodes[region_.dim + 1 + e] -
                   0.5 * (nodes[simplex::edge_start(e)] + nodes[simplex::edge_end(e)]));
      }
    }
  } else {
    const int middle = (begin + end) / 2;
    for (const Box& half : {build(2 * box, begin, middle), build(2 * box + 1, middle, end)}) {
      bounds.add(half.low);
      bounds.add(half.high);
    }
  }
  boxes_.resize(std::max(boxes_.size(), box + 1));
  boxes_[box] = bounds;
  return bounds;
}

std::optional<Location> Locator::find(const Point& point) const {
  if (region_.empty()) return std::nullopt;
  return search(1, 0, region_.cell_count(), point);
}

std::optional<Location> Locator::search(std::size_t box, int begin, int end,
                                        const Point& point) const {
  const auto& [low, high] = boxes_[box];
  const double slack = region_.curved_cells.empty() ? straight_slack : curved_slack;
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
  for (int cell = begin; cell < end; ++cell) consider(place_in(cell, point));
  return best;
}

Location Locator::place_in(int cell, const Point& point) const {
  const int dim = region_.dim;
  Location location{cell, {1, 0, 0, 0}};
  Barycentric& at = location.coordinates;
  const auto move = [&](const CellGeometry& geometry, const Point& offset) {
    double largest = 0;
    for (int a = 0; a <= dim; ++a) {
      at[a] += dot(geometry.gradients[a], offset);
      largest = std::max(largest, std::abs(dot(geometry.gradients[a], offset)));
    }
    return largest;
  };
  move(region_.geometry(cell), point - region_.points[region_.nodes_of(cell)[0]]);
  if (!region_.is_curved(cell)) return location;

  const NodePoints nodes = region_.node_points(cell);
  for (int k = 0; k<newton_steps&& * std::min_element(at.begin(), at.end())> - 1; ++k) {
    if (move(region_.geometry(cell, at), point - curved_point_at(dim, nodes, at)) < 1e-9) {
      return location;
    }
  }
  return {cell, {-1}};
}

Point Locator::nearest_node(const Point& point) const {
  return *std::min_element(
      region_.points.begin(), region_.points.end(),
      [&point](const Point& a, const Point& b) { return norm(a - point) < norm(b - point); });
}

}  // namespace thetafsi
