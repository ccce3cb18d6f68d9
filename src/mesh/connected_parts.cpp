#include "mesh/connected_parts.hpp"

#include <fmt/format.h>

#include "core/host_threads.hpp"
#include "kernels/algebra/incidence.hpp"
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

}  // namespace

// A face is named by the middles of its two lowest edges, or of its only one. So the few cells
// around the first of those hold all that share it.
void for_each_inner_face(const Region& region, const std::function<void(int, int)>& visit) {
  const int dim = region.dim;
  const int sides = dim + 1;
  std::vector<int> first_edges(std::size_t{1} * sides * region.cell_count());
  std::vector<int> second_edges(first_edges.size());
  constexpr int cells_per_range = 4096;
  in_ranges(region.cell_count(), cells_per_range, [&](int begin, int end) {
    for (int k = sides * begin; k < sides * end; ++k) {
      const int* middles = region.nodes_of(k / sides) + sides;
      std::array<int, 3> edges{};
      int found = 0;
      for (int e = 0; e < simplex::edges(dim); ++e) {
        if (simplex::edge_start(e) != k % sides && simplex::edge_end(e) != k % sides)
          edges[found++] = middles[e];
      }
      if (dim == 3) edges = face_key(dim, edges.data());
      first_edges[k] = edges[0];
      second_edges[k] = edges[1];
    }
  });
  const Incidence around = invert(first_edges, region.node_count());
  for (int k = 0; k < length(around.places); ++k) {
    const int side = around.places[k];
    for (int before = around.starts[first_edges[side]]; before < k; ++before) {
      const int other = around.places[before];
      if (second_edges[other] == second_edges[side]) visit(other / sides, side / sides);
    }
  }
}

ConnectedParts::ConnectedParts(const Region& region, Link link) {
  if (region.empty()) return;
  DisjointSets cells(region.cell_count());
  if (link == Link::vertex) {
    link_by_vertices(region, cells);
  } else {
    for_each_inner_face(region, [&cells](int a, int b) { cells.unite(a, b); });
  }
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
