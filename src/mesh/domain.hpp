#pragma once

#include "mesh/region.hpp"

namespace thetafsi {

/// One value for each side.
template <class T>
struct BothSides {
  T fluid;
  T solid;

  T& operator[](Side side) { return side == Side::fluid ? fluid : solid; }
  const T& operator[](Side side) const { return side == Side::fluid ? fluid : solid; }
};

inline constexpr std::array<Side, 2> both_sides{Side::fluid, Side::solid};

/// The fluid and solid regions of a mesh, and the interface between them.
struct Domain {
  Domain(const Mesh& mesh, const Groups& fluid, const Groups& solid);

  [[nodiscard]] int dim() const { return regions.fluid.dim; }
  /// Velocities and pressures, with the interface's velocity counted once.
  [[nodiscard]] int unknowns() const {
    return regions.fluid.vector_size() + regions.fluid.vertex_count() +
           regions.solid.vector_size() - dim() * interface.node_count;
  }

  BothSides<Region> regions;
  /// Interface node k is node interface_nodes[side][k] of each region.
  BothSides<std::vector<int>> interface_nodes;
  /// The interface's faces, in its own node numbering.
  CellTable interface;
};

/// The faces of `region` that are among the facets of the named groups, by index.
std::vector<int> faces_in(const Mesh& mesh, const Region& region, const Groups& groups);

/// The boundary groups that hold the face, for messages. Empty if none does.
std::string groups_of(const Mesh& mesh, const Region::Face& face);

}  // namespace thetafsi
