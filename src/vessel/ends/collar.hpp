#pragma once

#include "vessel/surface/surface.hpp"

namespace thetafsi {

/// The shape of a band of triangles. It tells the end of a tube from a hole in its side.
struct Collar {
  Collar(const Surface& surface, const std::vector<int>& triangles);

  /// The normals of a band around a tube cancel. Those around a hole all point one way.
  [[nodiscard]] bool is_tube() const { return flatness < 0.55; }

  /// The length of the mean normal.
  double flatness = 1;
  Point centre{};
  /// The direction that the normals avoid most.
  Point axis{};
};

/// Finds the triangles near given points. The surface must outlive it, and stay unchanged.
class Vicinity {
 public:
  explicit Vicinity(const Surface& whole);

  /// Those with a corner that is between `from` and `to` away from the sources, along the edges.
  std::vector<int> band(const std::vector<int>& sources, double from, double to);

  const Surface& surface;
  const Lists fans;

 private:
  /// Infinite between searches.
  std::vector<double> distances_;
};

}  // namespace thetafsi
