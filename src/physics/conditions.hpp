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

  [[nodiscard]] std::vector<int> faces_of(int boundary) const;
};

/// Throws an input error if a boundary selects nothing, two disagree, or a fluid face has none.
BothSides<Conditions> lay_conditions(const Mesh& mesh, const Domain& domain,
                                     const std::vector<BoundarySpec>& boundaries);

}  // namespace thetafsi
