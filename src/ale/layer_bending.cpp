#include "ale/layer_bending.hpp"

#include "core/host_threads.hpp"
#include "kernels/algebra/incidence.hpp"
#include "kernels/element/point_rule.hpp"
#include "mesh/integrals.hpp"
#include "mesh/thin_cells.hpp"

namespace thetafsi {
namespace {

using CellMatrix = Eigen::Matrix<double, 10, 10>;

/// The integrals over a cell of the products of gradients: of the vertices' hats, and then of the
/// edges' P2 shape functions.
CellMatrix hierarchical_laplacian(const Region& region, int cell) {
  static const std::array rules{point_rule(2), point_rule(3)};
  CellMatrix sums = CellMatrix::Zero();
  for (const auto& [at, weight] : rules[region.dim - 2]) {
    const CellGeometry geometry = region.geometry(cell, at);
    std::array<Point, 10> gradients = shape_gradients(region.dim, geometry, at);
    std::copy_n(geometry.gradients.begin(), region.dim + 1, gradients.begin());
    const auto columns = Eigen::Matrix<double, 3, 10>::Map(gradients.front().data());
    sums.noalias() += (weight * geometry.volume) * columns.transpose().lazyProduct(columns);
  }
  return sums;
}

std::vector<bool> nodes_on_interface(const Region& region) {
  std::vector<bool> on_interface(region.node_count());
  for (const Region::Face& face : region.faces) {
    for (int n = 0; face.on_interface && n < region.face_node_count(); ++n) {
      on_interface[face.nodes[n]] = true;
    }
  }
  return on_interface;
}

}  // namespace

LayerBending::LayerBending(const Region& fluid)
    : fluid_(fluid),
      cells_(thin_cells_at_interface(fluid)),
      edge_of_node_(fluid.node_count(), -1),
      in_thin_cell_(fluid.node_count()),
      on_interface_(nodes_on_interface(fluid)) {
  for (const int cell : cells_) {
    for (int n = 0; n < simplex::nodes(fluid.dim); ++n) {
      const int node = fluid.nodes_of(cell)[n];
      in_thin_cell_[node] = true;
      if (n <= fluid.dim || edge_of_node_[node] >= 0) continue;
      edge_of_node_[node] = length(midpoints_);
      midpoints_.push_back(node);
    }
  }
}

LayerBending::LayerBending(const LayerBending& whole, const Region& fluid, const RegionSplit& split)
    : fluid_(fluid),
      cells_(split.cells.subset(whole.cells_).entries),
      edge_of_node_(fluid.node_count(), -1),
      in_thin_cell_(split.nodes.part_of(whole.in_thin_cell_)),
      on_interface_(split.nodes.part_of(whole.on_interface_)) {
  Sharing::Subset edges = split.nodes.subset(whole.midpoints_);
  midpoints_ = std::move(edges.entries);
  sharing_ = edges.sharing;
  for (int k = 0; k < length(midpoints_); ++k) edge_of_node_[midpoints_[k]] = k;
}

HostMatrix LayerBending::bends() const {
  CompressedRows rows;
  rows.columns = fluid_.node_count();
  for (const int node : midpoints_) {
    const auto [a, b] = fluid_.parents[node];
    rows.append(
        SparseRow{{node, 1}, {fluid_.node_of_vertex[a], -0.5}, {fluid_.node_of_vertex[b], -0.5}});
  }
  return to_host_matrix(rows);
}

LayerBending::Laplacian LayerBending::laplacian(const std::vector<double>& stiffness) const {
  const int vertices = fluid_.dim + 1;
  const int count = simplex::nodes(fluid_.dim);

  const int edges = length(midpoints_);
  // The cells at these edges, and each one's edges. Any other counts as one beyond the last.
  std::vector<int> cells;
  std::vector<int> cell_edges;
  for (int cell = 0; cell < fluid_.cell_count(); ++cell) {
    const int* nodes = fluid_.nodes_of(cell);
    if (std::all_of(nodes, nodes + count, [this](int node) { return edge_of_node_[node] < 0; })) {
      continue;
    }
    cells.push_back(cell);
    for (int n = 0; n < count; ++n)
      cell_edges.push_back(edge_of_node_[nodes[n]] < 0 ? edges : edge_of_node_[nodes[n]]);
  }
  std::vector<CellMatrix> locals(cells.size());
  in_ranges(length(cells), rows_per_task / 4, [&](int begin, int end) {
    for (int k = begin; k < end; ++k)
      locals[k] = stiffness[cells[k]] * hierarchical_laplacian(fluid_, cells[k]);
  });
  const Incidence uses = invert(cell_edges, edges + 1);
  const auto between_edges = [&](int row, RowSums& sums) {
    for (int use = uses.starts[row]; use < uses.starts[row + 1]; ++use) {
      const auto [k, m] = std::div(uses.places[use], count);
      for (int n = vertices; n < count; ++n) {
        const int column = cell_edges[k * count + n];
        if (column < edges) sums.add(column, locals[k](m, n));
      }
    }
  };
  const auto from_vertices = [&](int row, RowSums& sums) {
    for (int use = uses.starts[row]; use < uses.starts[row + 1]; ++use) {
      const auto [k, m] = std::div(uses.places[use], count);
      const int* nodes = fluid_.nodes_of(cells[k]);
      const bool is_flat =
          std::all_of(nodes, nodes + vertices, [&](int node) { return on_interface_[node]; }) &&
          std::binary_search(cells_.begin(), cells_.end(), cells[k]);
      for (int n = 0; is_flat && n < vertices; ++n)
        sums.add(fluid_.vertex(nodes[n]), locals[k](m, n));
    }
  };
  return {matrix_by_rows(edges, edges, between_edges),
          matrix_by_rows(edges, fluid_.vertex_count(), from_vertices)};
}

}  // namespace thetafsi
