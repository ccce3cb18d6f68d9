#pragma once

// How fine the fluid's mesh is at its wall: across the wall, and along it.

#include "post/wall_surface.hpp"

namespace thetafsi {

/// On the path of edges that leads from a vertex of the wall straight into the fluid, the edge that
/// most limits the resolution. That is the first one, unless a boundary layer ends too soon: then
/// it is the long edge behind the layer.
struct LimitingEdge {
  /// From the wall inwards, each of these has a start, a midpoint and an end.
  struct Edge {
    std::array<int, 3> nodes{};
    /// Along the wall's normal.
    double height = 0;
  };

  Edge edge;
  /// Of no height if `edge` starts on the wall.
  Edge before;
  /// The edge's height, less a discount for its depth: an edge of this height at the wall would do
  /// about as much harm.
  double spacing = 0;
};

/// For each vertex of the wall.
std::vector<LimitingEdge> limiting_edges(const Region& fluid, const WallSurface& wall);

/// The relative error of the shear stress that comes from flat faces on a curved wall. They narrow
/// a pipe, which raises the stress by the mean square of their angle with the smooth wall.
double faceting_error(const Region& fluid, const WallSurface& wall);

}  // namespace thetafsi
