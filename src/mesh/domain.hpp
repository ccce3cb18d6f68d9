#pragma once

#include "kernels/element/cell_table.hpp"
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

/// The fluid and solid regions of a mesh, and the interface between them. One may be absent.
struct Domain {
  Domain() = default;
  /// Cells of a region that touch on separate nodes are joined, except at faces of `boundaries`.
  Domain(const Mesh& mesh, const std::optional<Groups>& fluid, const std::optional<Groups>& solid,
         const std::vector<BoundarySpec>& boundaries = {});

  [[nodiscard]] int dim() const { return interface.dim; }
  [[nodiscard]] bool is_coupled() const { return has_both_sides; }
  /// Velocities and pressures, with the interface's velocity counted once.
  [[nodiscard]] int unknowns() const {
    return regions.fluid.vector_size() + regions.fluid.vertex_count() +
           regions.solid.vector_size() - dim() * interface.node_count;
  }

  BothSides<Region> regions;
  /// It holds for a rank's part too, which may lack the wall.
  bool has_both_sides = false;
  /// Interface node k is node interface_nodes[side][k] of each region.
  BothSides<std::vector<int>> interface_nodes;
  /// The interface's faces, in its own node numbering. It has none unless both sides are there.
  CellTable interface;
  /// On cells that touch without sharing their nodes.
  std::vector<std::string> notes;
};

/// The selected faces of `region`, by index. "interface" is a name too, unless the mesh has its
/// own. `where` looks at faces of the interface only if `with_interface`.
std::vector<int> faces_in(const Mesh& mesh, const Region& region, const FaceSelection& selection,
                          bool with_interface);

/// The boundary groups that hold the face, for messages. Empty if none does.
std::string groups_of(const Mesh& mesh, const Region::Face& face);

}  // namespace thetafsi
