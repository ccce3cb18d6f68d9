#include "linalg/dissection.hpp"

#include <cholmod.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "kernels/algebra/incidence.hpp"

namespace thetafsi {
namespace {

/// Smaller fronts would waste less on zeros, and more on indices and on tiles that are not full.
constexpr int leaf_unknowns = 48;

/// With no values, and no diagonal.
CompressedRows node_graph(const HostMatrix& matrix, const std::vector<int>& node_starts) {
  CompressedRows graph;
  graph.columns = length(node_starts) - 1;
  std::vector<int> node_of;
  for (int node = 0; node < graph.columns; ++node) node_of.resize(node_starts[node + 1], node);
  std::vector<int> seen_from(graph.columns, -1);
  for (int row = 0; row < matrix.rows(); ++row) {
    const int node = node_of[row];
    for (HostMatrix::InnerIterator entry(matrix, row); entry; ++entry) {
      const int other = node_of[entry.index()];
      if (other != node && std::exchange(seen_from[other], node) != node)
        graph.indices.push_back(other);
    }
    if (row + 1 == node_starts[node + 1]) graph.starts.push_back(length(graph.indices));
  }
  return graph;
}

struct Separators {
  /// Each comes after its children. A root has -1.
  std::vector<int> parents;
  std::vector<int> of_node;
};

Separators separators_of(CompressedRows& graph, int leaf_nodes) {
  const int nodes = graph.columns;
  if (graph.indices.empty()) {
    Separators alone{std::vector<int>(nodes, -1), std::vector<int>(nodes)};
    std::iota(alone.of_node.begin(), alone.of_node.end(), 0);
    return alone;
  }
  cholmod_sparse pattern{};
  pattern.nrow = pattern.ncol = nodes;
  pattern.nzmax = graph.indices.size();
  pattern.p = graph.starts.data();
  pattern.i = graph.indices.data();
  pattern.stype = 1;
  pattern.packed = 1;
  cholmod_common common;
  cholmod_start(&common);
  common.print = 0;
  common.current = 0;
  common.method[0].nd_small = leaf_nodes;
  common.method[0].nd_components = 1;
  common.method[0].nd_camd = 0;
  common.method[0].prune_dense = -1;
  Separators result{std::vector<int>(nodes), std::vector<int>(nodes)};
  std::vector<int> order(nodes);
  const long count = cholmod_nested_dissection(
      &pattern, nullptr, 0, order.data(), result.parents.data(), result.of_node.data(), &common);
  cholmod_finish(&common);
  if (count < 0) throw std::bad_alloc();
  result.parents.resize(count);
  return result;
}

/// With nodes in place of unknowns, and without borders.
EliminationTree by_levels(const Separators& separators) {
  const int count = length(separators.parents);
  std::vector<int> levels(count);
  for (int k = 0; k < count; ++k) {
    if (const int parent = separators.parents[k]; parent >= 0)
      levels[parent] = std::max(levels[parent], levels[k] + 1);
  }
  const std::vector<int> order = invert(levels, count).places;
  const std::vector<int> rank = invert(order, count).places;
  EliminationTree tree{std::vector<Front>(count), std::vector<std::vector<int>>(count), {}, {}};
  for (int k = 0; k < count; ++k) {
    tree.fronts[rank[k]].level = levels[k];
    const int parent = separators.parents[k];
    (parent < 0 ? tree.roots : tree.children[rank[parent]]).push_back(rank[k]);
  }
  std::vector<int> front_of_node;
  for (const int separator : separators.of_node) {
    tree.fronts[rank[separator]].own.push_back(length(front_of_node));
    front_of_node.push_back(rank[separator]);
  }
  tree.places = invert(invert(front_of_node, count).places, length(front_of_node)).places;
  return tree;
}

void find_borders(const CompressedRows& graph, EliminationTree& tree) {
  std::vector<int> seen_from(graph.columns, -1);
  for (int index = 0; index < length(tree.fronts); ++index) {
    Front& front = tree.fronts[index];
    const auto touch = [&](int node) {
      const bool is_later = tree.places[node] > tree.places[front.own.back()];
      if (is_later && std::exchange(seen_from[node], index) != index) front.border.push_back(node);
    };
    for (const int node : front.own) {
      for (int k = graph.starts[node]; k < graph.starts[node + 1]; ++k) touch(graph.indices[k]);
    }
    for (const int child : tree.children[index]) {
      for (const int node : tree.fronts[child].border) touch(node);
    }
    std::sort(front.border.begin(), front.border.end(),
              [&](int a, int b) { return tree.places[a] < tree.places[b]; });
  }
}

std::vector<int> unknowns_of(const std::vector<int>& nodes, const std::vector<int>& node_starts) {
  std::vector<int> unknowns;
  for (const int node : nodes) {
    for (int k = node_starts[node]; k < node_starts[node + 1]; ++k) unknowns.push_back(k);
  }
  return unknowns;
}

}  // namespace

EliminationTree dissect(const HostMatrix& matrix, const std::vector<int>& node_starts) {
  CompressedRows graph = node_graph(matrix, node_starts);
  EliminationTree tree = by_levels(separators_of(graph, leaf_unknowns / node_starts[1]));
  find_borders(graph, tree);
  tree.places.resize(matrix.rows());
  int next = 0;
  for (Front& front : tree.fronts) {
    front.own = unknowns_of(front.own, node_starts);
    front.border = unknowns_of(front.border, node_starts);
    for (const int unknown : front.own) tree.places[unknown] = next++;
  }
  return tree;
}

}  // namespace thetafsi
