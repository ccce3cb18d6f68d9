#include "linalg/frontal/dissection.hpp"

#include <algorithm>
#include <utility>

#include "core/host_threads.hpp"
#include "graph/separator.hpp"
#include "kernels/algebra/incidence.hpp"

namespace thetafsi {
namespace {

/// Smaller fronts would waste less on zeros, and more on indices and on tiles that are not full.
constexpr int leaf_unknowns = 48;

/// Of a task, and the fewest of a graph whose pieces are worth a task each.
constexpr int nodes_per_task = 512;

/// A node weighs as many as it has unknowns.
WeightedGraph node_graph(const HostMatrix& matrix, const std::vector<int>& node_starts) {
  const int nodes = length(node_starts) - 1;
  std::vector<int> node_of;
  for (int node = 0; node < nodes; ++node) node_of.resize(node_starts[node + 1], node);
  std::vector<std::vector<int>> neighbours(nodes);
  in_ranges(nodes, nodes_per_task, [&](int begin, int end) {
    std::vector<int> found;
    for (int node = begin; node < end; ++node) {
      std::vector<int>& all = neighbours[node];
      for (int row = node_starts[node]; row < node_starts[node + 1]; ++row) {
        found.clear();
        for (HostMatrix::InnerIterator entry(matrix, row); entry; ++entry) {
          const int other = node_of[entry.index()];
          if (other != node && (found.empty() || found.back() != other)) found.push_back(other);
        }
        if (found == all) continue;
        all.insert(all.end(), found.begin(), found.end());
        std::inplace_merge(all.begin(), all.end() - length(found), all.end());
        all.erase(std::unique(all.begin(), all.end()), all.end());
      }
    }
  });
  WeightedGraph graph;
  graph.edges.reserve(matrix.nonZeros() / node_starts[1] / node_starts[1]);
  for (int node = 0; node < nodes; ++node) {
    for (const int other : neighbours[node]) graph.edges.push_back({other, 1});
    graph.add_node(node_starts[node + 1] - node_starts[node]);
  }
  return graph;
}

/// A separator, with the pieces that it separates.
struct Branch {
  std::vector<int> nodes;
  std::vector<Branch> children;
};

std::vector<Branch> branches_of(std::vector<Subgraph> pieces, bool is_large);

Branch branch_of(Subgraph piece) {
  if (piece.graph.total_weight() < leaf_unknowns) return {std::move(piece.nodes), {}};
  std::vector<int> separator = find_separator(piece.graph);
  std::vector<Subgraph> pieces = pieces_without(piece.graph, separator);
  piece.graph = {};
  for (int& node : separator) node = piece.nodes[node];
  for (Subgraph& each : pieces) {
    for (int& node : each.nodes) node = piece.nodes[node];
  }
  return {std::move(separator),
          branches_of(std::move(pieces), length(piece.nodes) >= nodes_per_task)};
}

std::vector<Branch> branches_of(std::vector<Subgraph> pieces, bool is_large) {
  std::vector<Branch> branches(pieces.size());
  in_ranges(length(pieces), is_large ? 1 : nodes_per_task, [&](int begin, int end) {
    for (int k = begin; k < end; ++k) branches[k] = branch_of(std::move(pieces[k]));
  });
  return branches;
}

struct Separators {
  /// Returns its number.
  int add(const Branch& branch) {
    std::vector<int> children;
    children.reserve(branch.children.size());
    for (const Branch& child : branch.children) children.push_back(add(child));
    const int number = length(parents);
    parents.push_back(-1);
    for (const int child : children) parents[child] = number;
    for (const int node : branch.nodes) of_node[node] = number;
    return number;
  }

  /// Each comes after its children. A root has -1.
  std::vector<int> parents;
  std::vector<int> of_node;
};

Separators separators_of(const WeightedGraph& graph, const std::vector<int>& open_nodes) {
  Separators result{{}, std::vector<int>(graph.size())};
  const Branch top{open_nodes, branches_of(pieces_without(graph, open_nodes), /*is_large=*/true)};
  if (open_nodes.empty()) {
    for (const Branch& root : top.children) result.add(root);
  } else {
    result.add(top);
  }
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

void find_borders(const WeightedGraph& graph, EliminationTree& tree) {
  std::vector<int> seen_from(graph.size(), -1);
  for (int index = 0; index < length(tree.fronts); ++index) {
    Front& front = tree.fronts[index];
    const auto touch = [&](int node) {
      const bool is_later = tree.places[node] > tree.places[front.own.back()];
      if (is_later && std::exchange(seen_from[node], index) != index) front.border.push_back(node);
    };
    for (const int node : front.own) {
      for (const auto& edge : graph.edges_of(node)) touch(edge.to);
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

EliminationTree dissect(const HostMatrix& matrix, const std::vector<int>& node_starts,
                        const std::vector<int>& open_nodes) {
  if (matrix.rows() == 0) return {};
  const WeightedGraph graph = node_graph(matrix, node_starts);
  EliminationTree tree = by_levels(separators_of(graph, open_nodes));
  tree.fronts.back().is_open = !open_nodes.empty();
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
