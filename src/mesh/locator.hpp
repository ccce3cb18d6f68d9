#pragma once

#include <optional>

#include "mesh/region.hpp"

namespace thetafsi {

struct Location {
  int cell = 0;
  Barycentric coordinates{};

  /// The locator's slack also finds cells that are merely near.
  [[nodiscard]] bool is_inside() const {
    return *std::min_element(coordinates.begin(), coordinates.end()) >= -1e-9;
  }
};

/// Finds the cell that holds a point, through a tree of bounding boxes over the region's order.
class Locator {
 public:
  explicit Locator(const Region& region);

  /// A point on the boundary, or outside it by rounding error, counts as inside.
  [[nodiscard]] std::optional<Location> find(const Point& point) const;

  /// The region's node that is nearest to the point.
  [[nodiscard]] Point nearest_node(const Point& point) const;

 private:
  Box build(std::size_t box, int begin, int end);
  [[nodiscard]] std::optional<Location> search(std::size_t box, int begin, int end,
                                               const Point& point) const;

  [[nodiscard]] Location place_in(int cell, const Point& point) const;

  const Region& region_;
  std::vector<Box> boxes_;
};

}  // namespace thetafsi
