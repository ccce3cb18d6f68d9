#pragma once

#include "mesh/geometry.hpp"
#include "vessel/volume/core.hpp"
#include "vessel/volume/layers.hpp"

namespace thetafsi {

/// The vessel's tetrahedra and outer faces, by their vertices.
struct VolumeMesh {
  using Edge = std::array<int, 2>;

  /// Where the node of an edge lies.
  [[nodiscard]] Point middle(int a, int b) const;
  [[nodiscard]] NodePoints nodes(const Tetrahedron& cell) const;
  [[nodiscard]] Corners corners(const Tetrahedron& cell) const;

  std::vector<Point> points;
  /// From the middle of each curved edge to its node. An edge has its lower point first.
  std::map<Edge, Point> bends;

  /// Of positive volume.
  std::vector<Tetrahedron> blood;
  /// By layer, from the lumen outwards.
  std::vector<std::vector<Tetrahedron>> wall;

  /// In the order of the lumen's rims.
  std::vector<std::vector<Triangle>> openings;
  std::vector<Triangle> lumen_wall;
  std::vector<Triangle> wall_ends;
  std::vector<Triangle> tissue;
};

/// Fills the lumen inside of the boundary layers, splits all prisms, and curves the cells that lie
/// on the surface. Either kind of layers may be empty.
VolumeMesh volume_mesh(const LumenSurface& lumen, const Prisms& fluid, const Prisms& wall,
                       Notes& notes);

}  // namespace thetafsi
