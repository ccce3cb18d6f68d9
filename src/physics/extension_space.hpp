#pragma once

#include "linalg/host_matrix.hpp"
#include "physics/problem.hpp"

namespace thetafsi {

/// The fields in which the fluid's mesh moves. They are quadratic in the thin cells at the
/// interface, which would fold if they did not bend with the wall. Elsewhere they are linear: that
/// is cheaper, and less apt to fold at a corner of the wall.
///
/// The unknowns sit at the vertices, in their order, and then at the thin cells' midpoints.
class ExtensionSpace {
 public:
  explicit ExtensionSpace(const Region& fluid);

  /// The fluid's node of each unknown.
  [[nodiscard]] const std::vector<int>& nodes() const { return nodes_; }
  [[nodiscard]] bool is_linear() const { return length(nodes_) == fluid_.vertex_count(); }
  [[nodiscard]] bool is_in_thin_cell(int node) const { return is_in_thin_cell_[node]; }

  /// From the unknowns of a scalar field to its values at all of the fluid's nodes.
  [[nodiscard]] HostMatrix embedding() const;

  /// The scalar Laplacian, with a stiffness of one over each cell's volume and over its distance
  /// from the interface. So small cells move as a whole, and those in the lumen's middle take the
  /// strain. The second is that of the linear fields alone.
  [[nodiscard]] HostMatrix laplacian() const;
  [[nodiscard]] HostMatrix linear_laplacian() const;

  /// Those of the constraints on the fluid's nodes that bind an unknown.
  [[nodiscard]] NodeProjectors restricted(const NodeProjectors& projectors) const;

 private:
  /// The unknowns that make up the value at a node, with their weights.
  [[nodiscard]] std::vector<std::pair<int, double>> shares_of(int node) const;

  const Region& fluid_;
  std::vector<double> weights_;
  std::vector<int> nodes_;
  /// By node; -1 where the value is the mean of the edge's ends.
  std::vector<int> unknown_of_node_;
  std::vector<bool> is_in_thin_cell_;
};

}  // namespace thetafsi
