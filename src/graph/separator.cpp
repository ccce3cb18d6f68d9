#include "graph/separator.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <tuple>

#include "core/host_threads.hpp"

namespace thetafsi {
namespace {

/// Of the whole weight, what one side may have.
constexpr double heaviest_side = 0.6;

/// Graphs of so few nodes are cut directly, from so many seeds.
constexpr int coarsest_nodes = 40;
constexpr int seed_count = 4;

/// A large graph is contracted to this share of its nodes, and cut several times from there.
constexpr int large_nodes = 1000;
constexpr int trial_shrinkage = 12;
constexpr int trial_count = 5;

/// A pass gives up after so many moves that found nothing better.
constexpr int most_idle_moves = 300;
constexpr int most_passes = 20;

/// The sides are 0 and 1.
constexpr std::int8_t between = 2;

/// Two sides, and the separator between them.
struct Cut {
  Cut() = default;
  Cut(const WeightedGraph& graph, std::vector<std::int8_t> of_nodes) : sides(std::move(of_nodes)) {
    for (int node = 0; node < graph.size(); ++node) {
      weights[sides[node]] += graph.weights[node];
      if (sides[node] == between) separator.push_back(node);
    }
  }

  /// The less the better: by how much a side is too heavy, and then the separator's weight, which
  /// counts for more between uneven sides.
  [[nodiscard]] std::pair<double, double> cost() const {
    const double total = weights[0] + weights[1] + weights[between];
    const double unevenness = (weights[0] - weights[1]) / total;
    return {std::max(0.0, std::max(weights[0], weights[1]) - heaviest_side * total),
            weights[between] * (1 + unevenness * unevenness)};
  }

  std::vector<std::int8_t> sides;
  std::array<int, 3> weights{};
  std::vector<int> separator;
};

/// Moves nodes from the separator to one side, which pulls their neighbours on the other side into
/// it. It goes on uphill for a while, and returns to the best cut (Ashcraft and Liu, 1994).
class CutRefiner {
 public:
  CutRefiner(const WeightedGraph& graph, Cut& cut)
      : graph_(graph), cut_(cut), gains_(graph.size()) {}

  void refine() {
    const int lighter = cut_.weights[0] < cut_.weights[1] ? 0 : 1;
    for (int pass = 0, failures = 0; pass < most_passes && failures < 2; ++pass)
      failures = push_towards((lighter + pass) % 2) ? 0 : failures + 1;
  }

 private:
  /// Returns whether the cut is better for it.
  bool push_towards(int side) {
    const int other = 1 - side;
    queue_.clear();
    changes_.clear();
    for (const int node : cut_.separator) enqueue(node, other);
    const double room = heaviest_side * (cut_.weights[0] + cut_.weights[1] + cut_.weights[between]);
    const int patience = std::min(most_idle_moves, 2 * length(cut_.separator));
    auto best = cut_.cost();
    int kept = 0;
    for (int idle = 0; idle < patience && !queue_.empty();) {
      std::pop_heap(queue_.begin(), queue_.end());
      const int node = std::get<2>(queue_.back());
      queue_.pop_back();
      // Gains only rise, so a node's newest entry has come first.
      if (cut_.sides[node] != between) continue;
      if (cut_.weights[side] + graph_.weights[node] > room) break;
      move(node, side);
      ++idle;
      if (cut_.cost() >= best) continue;
      best = cut_.cost();
      kept = length(changes_);
      idle = 0;
    }
    for (; length(changes_) > kept; changes_.pop_back())
      assign(changes_.back().first, changes_.back().second);
    std::vector<int>& separator = cut_.separator;
    for (const auto& [node, from] : changes_) {
      if (from == other) separator.push_back(node);
    }
    const auto has_left = [this](int node) { return cut_.sides[node] != between; };
    separator.erase(std::remove_if(separator.begin(), separator.end(), has_left), separator.end());
    return kept > 0;
  }

  void move(int node, int side) {
    const int other = 1 - side;
    changes_.emplace_back(node, between);
    assign(node, side);
    for (const auto& edge : graph_.edges_of(node)) {
      const int pulled = edge.to;
      if (cut_.sides[pulled] != other) continue;
      changes_.emplace_back(pulled, other);
      assign(pulled, between);
      enqueue(pulled, other);
      for (const auto& next : graph_.edges_of(pulled)) {
        if (cut_.sides[next.to] != between) continue;
        gains_[next.to] += graph_.weights[pulled];
        push(next.to);
      }
    }
  }

  void enqueue(int node, int other) {
    int gain = graph_.weights[node];
    for (const auto& edge : graph_.edges_of(node))
      gain -= int{cut_.sides[edge.to] == other} * graph_.weights[edge.to];
    gains_[node] = gain;
    push(node);
  }

  /// Of equal gains the newest goes first, so that the moves stay together.
  void push(int node) {
    queue_.emplace_back(gains_[node], length(changes_), node);
    std::push_heap(queue_.begin(), queue_.end());
  }

  void assign(int node, int side) {
    cut_.weights[cut_.sides[node]] -= graph_.weights[node];
    cut_.weights[side] += graph_.weights[node];
    cut_.sides[node] = static_cast<std::int8_t>(side);
  }

  const WeightedGraph& graph_;
  Cut& cut_;
  /// For a node of the separator, the weight that its move would take from there.
  std::vector<int> gains_;
  std::vector<std::tuple<int, int, int>> queue_;
  /// Nodes, and the sides that they had.
  std::vector<std::pair<int, int>> changes_;
};

Cut refined(const WeightedGraph& graph, std::vector<std::int8_t> sides) {
  Cut cut(graph, std::move(sides));
  CutRefiner(graph, cut).refine();
  return cut;
}

/// One side grows breadth first, until it is the heavier one.
Cut grown_from(const WeightedGraph& graph, int seed) {
  std::vector<std::int8_t> sides(graph.size(), 1);
  std::vector<int> reached{seed};
  sides[seed] = between;
  int lead = graph.total_weight() - graph.weights[seed];
  for (int k = 0; k < length(reached) && lead > 0; ++k) {
    sides[reached[k]] = 0;
    lead -= graph.weights[reached[k]];
    for (const auto& edge : graph.edges_of(reached[k])) {
      if (sides[edge.to] != 1) continue;
      sides[edge.to] = between;
      lead -= graph.weights[edge.to];
      reached.push_back(edge.to);
    }
  }
  return refined(graph, std::move(sides));
}

Cut best_of(std::vector<Cut> cuts) {
  return std::move(*std::min_element(
      cuts.begin(), cuts.end(), [](const Cut& a, const Cut& b) { return a.cost() < b.cost(); }));
}

/// Contracts the graph to so many nodes, has `cut_coarsest` cut it, and refines on the way back.
/// Each trial pairs the nodes differently.
Cut cut_by_levels(const WeightedGraph& graph, int nodes, int trial,
                  const std::function<Cut(const WeightedGraph&)>& cut_coarsest) {
  if (graph.size() <= nodes) return cut_coarsest(graph);
  const int heaviest = 2 + 2 * (graph.total_weight() / nodes);
  const Contraction coarse = contract(graph, heaviest, graph.size() / trial_count * trial);
  if (coarse.graph.size() > 0.9 * graph.size()) return cut_coarsest(graph);
  const Cut cut = cut_by_levels(coarse.graph, nodes, trial, cut_coarsest);
  std::vector<std::int8_t> sides(graph.size());
  for (int node = 0; node < graph.size(); ++node)
    sides[node] = cut.sides[coarse.coarse_of_node[node]];
  return refined(graph, std::move(sides));
}

Cut cut_once(const WeightedGraph& graph, int trial) {
  return cut_by_levels(graph, coarsest_nodes, trial, [](const WeightedGraph& coarsest) {
    std::vector<Cut> cuts(seed_count);
    for (int k = 0; k < seed_count; ++k)
      cuts[k] = grown_from(coarsest, k * (coarsest.size() - 1) / (seed_count - 1));
    return best_of(std::move(cuts));
  });
}

Cut cut_with_trials(const WeightedGraph& graph) {
  return cut_by_levels(graph, graph.size() / trial_shrinkage, 0, [](const WeightedGraph& coarse) {
    std::vector<Cut> cuts(trial_count);
    in_parallel(trial_count, [&](int trial) { cuts[trial] = cut_once(coarse, trial); });
    return best_of(std::move(cuts));
  });
}

}  // namespace

std::vector<int> find_separator(const WeightedGraph& graph) {
  Cut cut = graph.size() < large_nodes ? cut_once(graph, 0) : cut_with_trials(graph);
  if (cut.weights[0] == 0 || cut.weights[1] == 0) {
    cut.separator.resize(graph.size());
    std::iota(cut.separator.begin(), cut.separator.end(), 0);
  }
  std::sort(cut.separator.begin(), cut.separator.end());
  return std::move(cut.separator);
}

}  // namespace thetafsi
