#pragma once

#include "graph/weighted_graph.hpp"

namespace thetafsi {

/// Nodes of little weight, in order, without which a connected graph falls into two sides of about
/// the same weight. They are all of its nodes if it finds no such sides.
///
/// This is the multilevel method of Karypis and Kumar (1998). Their METIS draws from the process's
/// one sequence of random numbers, so its results would vary if threads called it at once.
std::vector<int> find_separator(const WeightedGraph& graph);

}  // namespace thetafsi
