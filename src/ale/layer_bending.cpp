#include "ale/layer_bending.hpp"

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
      in_thin_cell_(fluid.node_count()) {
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
  const std::vector<bool> on_interface = nodes_on_interface(fluid_);
  std::vector<Eigen::Triplet<double>> between_edges;
  std::vector<Eigen::Triplet<double>> from_vertices;
  for (int cell = 0; cell < fluid_.cell_count(); ++cell) {
    const int* nodes = fluid_.nodes_of(cell);
    if (std::all_of(nodes, nodes + count, [this](int node) { return edge_of_node_[node] < 0; })) {
      continue;
    }
    const bool is_flat =
        std::all_of(nodes, nodes + vertices, [&](int node) { return on_interface[node]; }) &&
        std::binary_search(cells_.begin(), cells_.end(), cell);
    const CellMatrix local = stiffness[cell] * hierarchical_laplacian(fluid_, cell);
    for (int m = vertices; m < count; ++m) {
      const int row = edge_of_node_[nodes[m]];
      for (int n = 0; n < count && row >= 0; ++n) {
        const int column = edge_of_node_[nodes[n]];
        if (column >= 0) between_edges.emplace_back(row, column, local(m, n));
        if (is_flat && n < vertices) {
          from_vertices.emplace_back(row, fluid_.vertex(nodes[n]), local(m, n));
        }
      }
    }
  }
  const int edges = length(midpoints_);
  Laplacian result{HostMatrix(edges, edges), HostMatrix(edges, fluid_.vertex_count())};
  result.matrix.setFromTriplets(between_edges.begin(), between_edges.end());
  result.from_flat_cells.setFromTriplets(from_vertices.begin(), from_vertices.end());
  return result;
}

}  // namespace thetafsi
