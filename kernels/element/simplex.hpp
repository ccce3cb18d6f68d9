#pragma once

// Numbering on a P2 simplex of dimension 1, 2 or 3: the vertices, then the edge midpoints in
// VTK's order 01, 12, 02, 03, 13, 23. A smaller simplex has the first of those edges.

#include "kernels/runtime/annotations.hpp"

namespace thetafsi::simplex {

THETAFSI_INLINE constexpr int edges(int dim) {
  return dim * (dim + 1) / 2;
}

THETAFSI_INLINE constexpr int nodes(int dim) {
  return dim + 1 + edges(dim);
}

THETAFSI_INLINE constexpr int edge_start(int edge) {
  return edge == 1 || edge == 4 ? 1 : (edge == 5 ? 2 : 0);
}

THETAFSI_INLINE constexpr int edge_end(int edge) {
  return edge == 0 ? 1 : (edge < 3 ? 2 : 3);
}

/// The node between the distinct vertices a and b.
THETAFSI_INLINE constexpr int midpoint(int dim, int a, int b) {
  const int edge = a == 3 || b == 3 ? a + b : (a + b == 1 ? 0 : 4 - a - b);
  return dim + 1 + edge;
}

/// Numbers that describe a straight cell: the gradients of the barycentric coordinates 1 to dim,
/// then the volume.
THETAFSI_INLINE constexpr int geometry_size(int dim) {
  return dim * dim + 1;
}

}  // namespace thetafsi::simplex
