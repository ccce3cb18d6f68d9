#pragma once

#include <vector>

#include "kernels/runtime/array.hpp"

namespace thetafsi {

/// Each edge is listed from both of its ends, and none joins a node to itself.
struct WeightedGraph {
  struct Edge {
    int to;
    int weight;
  };

  struct Edges {
    const Edge* first;
    const Edge* last;

    [[nodiscard]] const Edge* begin() const { return first; }
    [[nodiscard]] const Edge* end() const { return last; }
  };

  [[nodiscard]] int size() const { return length(weights); }
  [[nodiscard]] int total_weight() const;
  [[nodiscard]] Edges edges_of(int node) const {
    return {edges.data() + starts[node], edges.data() + starts[node + 1]};
  }

  /// Its edges are those that were added since the last node.
  void add_node(int weight) {
    weights.push_back(weight);
    starts.push_back(length(edges));
  }

  std::vector<int> weights;
  std::vector<int> starts{0};
  std::vector<Edge> edges;
};

struct Subgraph {
  WeightedGraph graph;
  /// Their numbers in the whole, in order.
  std::vector<int> nodes;
};

/// The connected pieces that remain without the `removed` nodes.
std::vector<Subgraph> pieces_without(const WeightedGraph& graph, const std::vector<int>& removed);

struct Contraction {
  WeightedGraph graph;
  std::vector<int> coarse_of_node;
};

/// Joins pairs of nodes along their heaviest edges, unless they would weigh more than `heaviest`.
/// It takes the nodes in order, round from `first`.
Contraction contract(const WeightedGraph& graph, int heaviest, int first);

}  // namespace thetafsi
