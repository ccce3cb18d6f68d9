#pragma once

#include "vessel/surface/defect.hpp"

namespace thetafsi {

using Tetrahedron = std::array<int, 4>;

/// The cells inside of the boundary layers.
struct Core {
  /// Those of the shell, and then its own.
  std::vector<Point> points;
  std::vector<Tetrahedron> cells;
  /// For each rim, the triangles that close it.
  std::vector<std::vector<Triangle>> caps;
};

/// Has Gmsh close the shell's flat rims and fill it, with cells of the size of its triangles.
Core fill_core(const Surface& open_shell, const Lists& rims);

}  // namespace thetafsi
