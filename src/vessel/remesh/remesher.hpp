#pragma once

#include "vessel/remesh/guide.hpp"

namespace thetafsi {

/// A new surface on a guide.
struct Remeshed {
  Surface surface;
  /// The same points, with the guide's normals.
  std::vector<GuidedPoint> points;

  /// 1 for an equilateral triangle, and negative for one that faces against the guide.
  [[nodiscard]] double quality(int triangle) const;
};

/// Nearly equilateral triangles of the guide's sizes, by rounds of splits, collapses, flips and
/// moves (Botsch and Kobbelt 2004). CGAL 5.5 has that for one size only, and Gmsh's remeshing needs
/// a parametrisation, which slivers spoil.
Remeshed remesh(const Guide& guide, int rounds);

}  // namespace thetafsi
