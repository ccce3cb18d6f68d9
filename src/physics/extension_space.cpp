#include "physics/extension_space.hpp"

#include <queue>

#include "kernels/point_rule.hpp"
#include "mesh/sizes.hpp"
#include "mesh/thin_cells.hpp"
#include "mesh/vertex_edges.hpp"
#include "physics/assembly.hpp"

namespace thetafsi {
namespace {

/// Of a cell's length. It bounds the stiffness of the cells that lie flat on the wall.
constexpr double least_distance = 0.1;

/// For each vertex, the length of the shortest path of edges to the interface. It is zero in a part
/// of the region that has none.
std::vector<double> distances_to_interface(const Region& region) {
  using Reached = std::pair<double, int>;
  std::priority_queue<Reached, std::vector<Reached>, std::greater<>> front;
  for (const Region::Face& face : region.faces) {
    for (int a = 0; face.on_interface && a < region.dim; ++a) {
      front.emplace(0, region.vertex(face.nodes[a]));
    }
  }
  const VertexEdges edges(region);
  std::vector<double> distances(region.vertex_count());
  std::vector<bool> is_done(region.vertex_count());
  while (!front.empty()) {
    const auto [distance, vertex] = front.top();
    front.pop();
    if (is_done[vertex]) continue;
    is_done[vertex] = true;
    distances[vertex] = distance;
    for (const auto& [start, midpoint, end] : edges.from(vertex)) {
      if (is_done[region.vertex(end)]) continue;
      front.emplace(distance + norm(region.points[end] - region.points[start]), region.vertex(end));
    }
  }
  return distances;
}

/// For each cell, its stiffness times its volume. The factor in front keeps the matrix's entries
/// within the range of single precision in any units.
std::vector<double> cell_weights(const Region& region) {
  const std::vector<double> distances = distances_to_interface(region);
  const double mean_size = std::pow(region.volume() / region.cell_count(), 1.0 / region.dim);
  std::vector<double> weights(region.cell_count());
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    double distance = least_distance * cell_length(region, cell);
    for (int a = 0; a <= region.dim; ++a) {
      distance += distances[region.vertex(region.nodes_of(cell)[a])] / (region.dim + 1);
    }
    weights[cell] = std::pow(mean_size, 3) / distance;
  }
  return weights;
}

using CellMatrix = Eigen::Matrix<double, 10, 10>;

/// The mean over a cell of grad(phi_m) . grad(phi_n), for its P2 shape functions.
CellMatrix mean_gradient_products(const Region& region, int cell) {
  static const std::array rules{point_rule(2), point_rule(3)};
  CellMatrix sums = CellMatrix::Zero();
  double volume = 0;
  for (const auto& [at, weight] : rules[region.dim - 2]) {
    const CellGeometry geometry = region.geometry(cell, at);
    const std::array<Point, 10> gradients = shape_gradients(region.dim, geometry, at);
    const auto columns = Eigen::Matrix<double, 3, 10>::Map(gradients.front().data());
    sums.noalias() += (weight * geometry.volume) * columns.transpose().lazyProduct(columns);
    volume += weight * geometry.volume;
  }
  return sums / volume;
}

}  // namespace

ExtensionSpace::ExtensionSpace(const Region& fluid)
    : fluid_(fluid),
      weights_(cell_weights(fluid)),
      nodes_(fluid.node_of_vertex),
      unknown_of_node_(fluid.node_count(), -1),
      is_in_thin_cell_(fluid.node_count()) {
  for (const int cell : thin_cells_at_interface(fluid)) {
    for (int n = 0; n < simplex::nodes(fluid.dim); ++n) {
      const int node = fluid.nodes_of(cell)[n];
      if (n > fluid.dim && !is_in_thin_cell_[node]) nodes_.push_back(node);
      is_in_thin_cell_[node] = true;
    }
  }
  for (int k = 0; k < length(nodes_); ++k) unknown_of_node_[nodes_[k]] = k;
}

std::vector<std::pair<int, double>> ExtensionSpace::shares_of(int node) const {
  if (unknown_of_node_[node] >= 0) return {{unknown_of_node_[node], 1}};
  return {{fluid_.parents[node][0], 0.5}, {fluid_.parents[node][1], 0.5}};
}

HostMatrix ExtensionSpace::embedding() const {
  CompressedRows rows;
  rows.columns = length(nodes_);
  for (int node = 0; node < fluid_.node_count(); ++node) rows.append(shares_of(node));
  return to_host_matrix(rows);
}

HostMatrix ExtensionSpace::linear_laplacian() const {
  std::vector<double> stiffnesses(fluid_.cell_count());
  for (int cell = 0; cell < fluid_.cell_count(); ++cell) {
    stiffnesses[cell] = weights_[cell] / fluid_.geometry(cell).volume;
  }
  return assemble_laplacian(fluid_, stiffnesses, {});
}

HostMatrix ExtensionSpace::laplacian() const {
  if (is_linear()) return linear_laplacian();
  const int dim = fluid_.dim;
  std::vector<Eigen::Triplet<double>> entries;
  for (int cell = 0; cell < fluid_.cell_count(); ++cell) {
    const int* nodes = fluid_.nodes_of(cell);
    // A midpoint without an unknown hands its shape function to the ends of its edge.
    CellMatrix basis = CellMatrix::Identity();
    for (int e = 0; e < simplex::edges(dim); ++e) {
      const int n = dim + 1 + e;
      if (unknown_of_node_[nodes[n]] >= 0) continue;
      basis(n, simplex::edge_start(e)) = basis(n, simplex::edge_end(e)) = 0.5;
    }
    const CellMatrix local =
        weights_[cell] * basis.transpose() * mean_gradient_products(fluid_, cell) * basis;
    for (int m = 0; m < simplex::nodes(dim); ++m) {
      for (int n = 0; n < simplex::nodes(dim); ++n) {
        const int row = unknown_of_node_[nodes[m]];
        const int column = unknown_of_node_[nodes[n]];
        if (row >= 0 && column >= 0) entries.emplace_back(row, column, local(m, n));
      }
    }
  }
  HostMatrix matrix(length(nodes_), length(nodes_));
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

NodeProjectors ExtensionSpace::restricted(const NodeProjectors& projectors) const {
  return projectors.renumbered(unknown_of_node_);
}

}  // namespace thetafsi
