#include "graph/weighted_graph.hpp"

#include <numeric>

namespace thetafsi {
namespace {

/// A node that finds none is its own.
std::vector<int> partners_in(const WeightedGraph& graph, int heaviest, int first) {
  std::vector<int> partners(graph.size(), -1);
  for (int k = 0; k < graph.size(); ++k) {
    const int node = (first + k) % graph.size();
    if (partners[node] >= 0) continue;
    int partner = node;
    float best = 0;
    for (const auto& [to, weight] : graph.edges_of(node)) {
      if (partners[to] >= 0 || graph.weights[node] + graph.weights[to] > heaviest) continue;
      // Light partners are preferred, which keeps the coarse nodes alike.
      const float rating = float(weight) * float(weight) / float(graph.weights[to]);
      if (rating <= best) continue;
      best = rating;
      partner = to;
    }
    partners[node] = partner;
    partners[partner] = node;
  }
  return partners;
}

}  // namespace

int WeightedGraph::total_weight() const {
  return std::accumulate(weights.begin(), weights.end(), 0);
}

std::vector<Subgraph> pieces_without(const WeightedGraph& graph, const std::vector<int>& removed) {
  constexpr int unseen = -1;
  constexpr int gone = -2;
  std::vector<int> piece_of(graph.size(), unseen);
  for (const int node : removed) piece_of[node] = gone;
  std::vector<Subgraph> pieces;
  std::vector<int> reached;
  for (int seed = 0; seed < graph.size(); ++seed) {
    if (piece_of[seed] != unseen) continue;
    piece_of[seed] = length(pieces);
    reached = {seed};
    long edges = 0;
    for (int k = 0; k < length(reached); ++k) {
      for (const auto& edge : graph.edges_of(reached[k])) {
        ++edges;
        if (piece_of[edge.to] != unseen) continue;
        piece_of[edge.to] = length(pieces);
        reached.push_back(edge.to);
      }
    }
    pieces.emplace_back().graph.edges.reserve(edges);
  }
  std::vector<int> numbers(graph.size(), gone);
  for (int node = 0; node < graph.size(); ++node) {
    if (piece_of[node] == gone) continue;
    numbers[node] = length(pieces[piece_of[node]].nodes);
    pieces[piece_of[node]].nodes.push_back(node);
  }
  for (Subgraph& piece : pieces) {
    for (const int node : piece.nodes) {
      for (const auto& [to, weight] : graph.edges_of(node)) {
        if (numbers[to] != gone) piece.graph.edges.push_back({numbers[to], weight});
      }
      piece.graph.add_node(graph.weights[node]);
    }
  }
  return pieces;
}

Contraction contract(const WeightedGraph& graph, int heaviest, int first) {
  const std::vector<int> partners = partners_in(graph, heaviest, first);
  Contraction result{{}, std::vector<int>(graph.size())};
  auto& [coarse, coarse_of_node] = result;
  int count = 0;
  for (int node = 0; node < graph.size(); ++node)
    coarse_of_node[node] = partners[node] < node ? coarse_of_node[partners[node]] : count++;
  // The weight of the edge from the node at hand to each other, and those that have one.
  std::vector<int> sums(count);
  std::vector<int> touched(count + 1);
  coarse.edges.reserve(graph.edges.size());
  for (int node = 0; node < graph.size(); ++node) {
    if (partners[node] < node) continue;
    int found = 0;
    int weight = 0;
    for (const int member : {node, partners[node]}) {
      weight += graph.weights[member];
      for (const auto& edge : graph.edges_of(member)) {
        // A branch here would often be mispredicted.
        const int to = touched[found] = result.coarse_of_node[edge.to];
        found += sums[to] == 0 ? 1 : 0;
        sums[to] += edge.weight;
      }
      if (partners[node] == node) break;
    }
    for (int k = 0; k < found; ++k) {
      if (touched[k] != coarse.size()) coarse.edges.push_back({touched[k], sums[touched[k]]});
      sums[touched[k]] = 0;
    }
    coarse.add_node(weight);
  }
  return result;
}

}  // namespace thetafsi
