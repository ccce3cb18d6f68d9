#pragma once

#include "linalg/projection.hpp"
#include "mesh/domain.hpp"

namespace thetafsi {

/// The boundary conditions of one side, laid on its faces and nodes.
struct Conditions {
  /// For each face of the region, its index among the case's boundaries, or -1.
  std::vector<int> boundary_of_face;
  /// For each of the case's boundaries, the nodes whose motion it prescribes. These may come from
  /// the other side, through the interface.
  std::vector<std::vector<int>> prescribed_nodes;
  NodeProjectors projectors;
  /// Those that a `sliding` boundary guides, on this side or through the interface.
  std::set<int> nodes_of_sliding_ends;

  [[nodiscard]] std::vector<int> faces_of(int boundary) const;
  /// The nodes of all other faces, except those along which the fluid slips. Where they lie on the
  /// boundary, they are the rim at which a developed flow through it vanishes.
  [[nodiscard]] std::set<int> nodes_around(int boundary, const Region& region,
                                           const std::vector<BoundarySpec>& boundaries) const;
  /// For each node of the region, whether it stays where it is.
  [[nodiscard]] std::vector<bool> still_nodes(const Region& region) const;
};

/// Throws an input error if a boundary selects nothing, two disagree, or a fluid face has none.
BothSides<Conditions> lay_conditions(const Mesh& mesh, const Domain& domain,
                                     const std::vector<BoundarySpec>& boundaries);

/// What the harmonic extension leaves free of the fluid's mesh. A boundary holds still, unless it
/// is a plane of symmetry or the wall moves its rim: then it slides, where it is flat. An end
/// that is or meets a `sliding` boundary need only be nearly flat.
NodeProjectors mesh_projectors(const Domain& domain, const Conditions& fluid,
                               const std::vector<BoundarySpec>& boundaries);

/// The same constraints on a P1 field.
NodeProjectors at_vertices(const Region& region, const NodeProjectors& projectors);

}  // namespace thetafsi
