#include "problem/partition.hpp"

#include <map>

#include "core/errors.hpp"
#include "kernels/algebra/incidence.hpp"
#include "mesh/connected_parts.hpp"
#include "mesh/disjoint_sets.hpp"
#include "ranks/graph_partition.hpp"

namespace thetafsi {
namespace {

/// A cut through the wall's factors costs more than one through the fluid.
constexpr BothSides<int> cut_weights{1, 3};

/// Cells that must share a rank.
struct CellGroups {
  explicit CellGroups(const Domain& domain) : first_cell{0, domain.regions.fluid.cell_count()} {
    DisjointSets sets(first_cell.solid + domain.regions.solid.cell_count());
    for (const auto& [fluid, solid] : cells_at_interface(domain))
      sets.unite(fluid, first_cell.solid + solid);
    labels = sets.labels();
    count = 1 + *std::max_element(labels.begin(), labels.end());
    is_anchor.assign(count, !domain.is_coupled());
    for (int cell = 0; cell < first_cell.solid; ++cell) is_anchor[labels[cell]] = true;
  }

  [[nodiscard]] int of(Side side, int cell) const { return labels[first_cell[side] + cell]; }

  BothSides<int> first_cell;
  std::vector<int> labels;
  int count = 0;
  /// Whether it is enough for a rank.
  std::vector<bool> is_anchor;
};

LoadedGraph graph_of(const Domain& domain, const CellGroups& groups) {
  LoadedGraph graph;
  graph.load_count = domain.is_coupled() ? 2 : 1;
  graph.loads.resize(std::size_t{1} * graph.load_count * groups.count);
  // Entries 2k and 2k + 1 are the ends of edge k.
  std::vector<int> ends;
  std::vector<int> weights;
  for (const Side side : both_sides) {
    const Region& region = domain.regions[side];
    const int load = side == Side::fluid ? 0 : graph.load_count - 1;
    for (int cell = 0; cell < region.cell_count(); ++cell)
      ++graph.loads[graph.load_count * groups.of(side, cell) + load];
    for_each_inner_face(region, [&](int a, int b) {
      if (groups.of(side, a) == groups.of(side, b)) return;
      ends.insert(ends.end(), {groups.of(side, a), groups.of(side, b)});
      weights.push_back(cut_weights[side]);
    });
  }
  const Incidence uses = invert(ends, groups.count);
  for (int group = 0; group < groups.count; ++group) {
    std::map<int, int> edges;
    for (int k = uses.starts[group]; k < uses.starts[group + 1]; ++k)
      edges[ends[uses.places[k] ^ 1]] += weights[uses.places[k] / 2];
    for (const auto& [other, weight] : edges) {
      graph.neighbours.push_back(other);
      graph.edge_weights.push_back(weight);
    }
    graph.starts.push_back(length(graph.neighbours));
  }
  return graph;
}

/// A rank without an anchor takes one from the rank that has the most.
void give_each_an_anchor(const CellGroups& groups, int ranks, std::vector<int>& rank_of_group) {
  std::vector<std::vector<int>> anchors(ranks);
  for (int group = 0; group < groups.count; ++group) {
    if (groups.is_anchor[group]) anchors[rank_of_group[group]].push_back(group);
  }
  for (int rank = 0; rank < ranks; ++rank) {
    if (!anchors[rank].empty()) continue;
    std::vector<int>& most =
        *std::max_element(anchors.begin(), anchors.end(),
                          [](const auto& a, const auto& b) { return a.size() < b.size(); });
    rank_of_group[most.back()] = rank;
    most.pop_back();
  }
}

}  // namespace

std::vector<BothSides<int>> cells_at_interface(const Domain& domain) {
  const CellTable& interface = domain.interface;
  const int dim = domain.dim();
  std::map<FaceKey, int> face_of_key;
  for (int face = 0; face < interface.face_count(); ++face)
    face_of_key[face_key(dim, &interface.face_nodes[long{face} * simplex::nodes(dim - 1)])] = face;
  std::vector<BothSides<int>> cells(interface.face_count());
  for (const Side side : both_sides) {
    const Region& region = domain.regions[side];
    std::vector<int> numbers(region.node_count());
    for (int k = 0; k < interface.node_count; ++k) numbers[domain.interface_nodes[side][k]] = k;
    for (const Region::Face& face : region.faces) {
      if (!face.on_interface || cells.empty()) continue;
      std::array<int, 3> corners{};
      for (int a = 0; a < dim; ++a) corners[a] = numbers[face.nodes[a]];
      cells[face_of_key.at(face_key(dim, corners.data()))][side] = face.cell;
    }
  }
  return cells;
}

BothSides<std::vector<int>> partition(const Domain& domain, int ranks) {
  const CellGroups groups(domain);
  if (const auto most = std::count(groups.is_anchor.begin(), groups.is_anchor.end(), true);
      most < ranks) {
    throw input_error("the mesh has too few cells for {} ranks; use at most {}", ranks, most);
  }
  std::vector<int> rank_of_group = partition_graph(graph_of(domain, groups), ranks);
  give_each_an_anchor(groups, ranks, rank_of_group);
  BothSides<std::vector<int>> result;
  for (const Side side : both_sides) {
    for (int cell = 0; cell < domain.regions[side].cell_count(); ++cell)
      result[side].push_back(rank_of_group[groups.of(side, cell)]);
  }
  return result;
}

}  // namespace thetafsi
