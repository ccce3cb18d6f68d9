#pragma once

#include <vector>

namespace thetafsi {

/// Each edge is listed from both of its ends.
struct LoadedGraph {
  std::vector<int> starts{0};
  std::vector<int> neighbours;
  std::vector<int> edge_weights;
  /// Each node has so many loads, and each of them is balanced by itself.
  int load_count = 1;
  std::vector<int> loads;
};

/// A part for each node, by recursive bisection: the parts from a to b - 1 were divided at
/// (a + b) / 2, rounded down. A part may stay empty. It needs a build with MPI.
std::vector<int> partition_graph(LoadedGraph graph, int parts);

}  // namespace thetafsi
