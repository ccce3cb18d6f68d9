#pragma once

#include <memory>
#include <optional>

#include "vessel/surface/surface.hpp"

namespace thetafsi {

/// A point of a surface.
struct Foot {
  int triangle = -1;
  /// Of the triangle's corners.
  std::array<double, 3> weights{};
  Point place{};

  template <class Value>
  [[nodiscard]] Value interpolate(const Surface& surface, const std::vector<Value>& values) const {
    const auto [a, b, c] = surface.triangles[triangle];
    return weights[0] * values[a] + weights[1] * values[b] + weights[2] * values[c];
  }
};

/// How far along the segment from a to b its nearest point to `point` lies, from 0 to 1.
double nearest_share(const Point& point, const Point& a, const Point& b);

/// Searches a surface, which must outlive it and stay unchanged.
class SurfaceTree {
 public:
  explicit SurfaceTree(const Surface& surface);
  ~SurfaceTree();

  /// With `facing`, only among triangles whose outside is turned that way: in a tight fork, the
  /// nearest point of all may lie on the other branch.
  [[nodiscard]] Foot nearest(const Point& point, const Point& facing = {}) const;

  enum class Passage { out_of_the_lumen, into_the_lumen };

  /// How far a ray of a unit direction goes until it passes the surface in that sense.
  [[nodiscard]] std::optional<double> reach(const Point& start, const Point& direction,
                                            Passage passage) const;

  /// Whether a segment passes through a triangle that has neither of two points as a corner.
  [[nodiscard]] bool is_pierced(const Point& start, const Point& end,
                                std::array<int, 2> ignored = {-1, -1}) const;

 private:
  struct Boxes;

  const Surface& surface_;
  std::unique_ptr<Boxes> boxes_;
};

/// The ends of the edges that pass through the surface itself.
std::vector<int> self_crossings(const Surface& surface);

/// The ends of the surface's edges that pass through another one.
std::vector<int> crossings(const Surface& surface, const SurfaceTree& other);

}  // namespace thetafsi
