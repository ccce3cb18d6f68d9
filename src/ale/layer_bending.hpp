#pragma once

#include "linalg/host_matrix.hpp"
#include "mesh/region.hpp"
#include "problem/split.hpp"

namespace thetafsi {

/// The edges of the thin cells at the interface, which would fold if they did not bend with the
/// wall. An edge's bend is the motion of its midpoint, less the mean motion of its ends. All
/// matrices are for scalar fields, and have a row for each of these edges.
class LayerBending {
 public:
  explicit LayerBending(const Region& fluid);
  /// Its part on a rank, whose Laplacians are shares.
  LayerBending(const LayerBending& whole, const Region& fluid, const RegionSplit& split);

  [[nodiscard]] const std::vector<int>& midpoints() const { return midpoints_; }
  [[nodiscard]] const Sharing& sharing() const { return sharing_; }
  /// For each node of the fluid, its place among those; or -1.
  [[nodiscard]] const std::vector<int>& edge_of_node() const { return edge_of_node_; }
  /// For each node of the fluid, whether a thin cell has it.
  [[nodiscard]] const std::vector<bool>& in_thin_cell() const { return in_thin_cell_; }

  /// From a field on the fluid's nodes to its bends.
  [[nodiscard]] HostMatrix bends() const;

  struct Laplacian {
    /// Between the bends.
    HostMatrix matrix;
    /// From the vertices' motion, in the cells that have all their vertices on the interface.
    /// Those cannot give way at a vertex, so their edges must bend to keep them open.
    HostMatrix from_flat_cells;
  };
  [[nodiscard]] Laplacian laplacian(const std::vector<double>& stiffness) const;

 private:
  const Region& fluid_;
  std::vector<int> cells_;
  std::vector<int> midpoints_;
  std::vector<int> edge_of_node_;
  std::vector<bool> in_thin_cell_;
  std::vector<bool> on_interface_;
  /// Of the edges.
  Sharing sharing_;
};

}  // namespace thetafsi
