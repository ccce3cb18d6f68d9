#include "mesh/connected_parts.hpp"

#include <fmt/format.h>

#include "mesh/disjoint_sets.hpp"
#include "mesh/integrals.hpp"

namespace thetafsi {
namespace {

void link_by_vertices(const Region& region, DisjointSets& cells) {
  std::vector<int> first_cell(region.vertex_count(), -1);
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    for (int a = 0; a <= region.dim; ++a) {
      int& first = first_cell[region.vertex(region.nodes_of(cell)[a])];
      if (first < 0) first = cell;
      cells.unite(first, cell);
    }
  }
}

// Cells are in the order of space, so few faces wait for their second cell at any time.
void link_by_faces(const Region& region, DisjointSets& cells) {
  std::map<FaceKey, int> waiting;
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    for (int side = 0; side <= region.dim; ++side) {
      std::array<int, 3> corners{};
      for (int a = 0; a < region.dim; ++a) corners[a] = region.nodes_of(cell)[a < side ? a : a + 1];
      const auto [other, is_new] = waiting.try_emplace(face_key(region.dim, corners.data()), cell);
      if (is_new) continue;
      cells.unite(other->second, cell);
      waiting.erase(other);
    }
  }
}

}  // namespace

ConnectedParts::ConnectedParts(const Region& region, Link link) {
  if (region.empty()) return;
  DisjointSets cells(region.cell_count());
  (link == Link::vertex ? link_by_vertices : link_by_faces)(region, cells);
  of_cell = cells.labels();
  bounds.resize(1 + *std::max_element(of_cell.begin(), of_cell.end()));
  of_node.resize(region.node_count());
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    for (int n = 0; n < simplex::nodes(region.dim); ++n) {
      const int node = region.nodes_of(cell)[n];
      of_node[node] = of_cell[cell];
      bounds[of_cell[cell]].add(region.points[node]);
    }
  }
  for (const int node : region.node_of_vertex) of_vertex.push_back(of_node[node]);
  volumes.resize(bounds.size());
  const std::vector<double> shares = volume_integral_row(region);
  for (int vertex = 0; vertex < length(shares); ++vertex) {
    volumes[of_vertex[vertex]] += shares[vertex];
  }
}

std::string ConnectedParts::name(int part, Side side, int dim) const {
  if (count() == 1) return fmt::format("the {}", name_of(side));
  return fmt::format("the {}'s separate part from {} to {}", name_of(side),
                     describe(bounds[part].low, dim), describe(bounds[part].high, dim));
}

}  // namespace thetafsi
