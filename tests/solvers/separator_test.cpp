#include "graph/separator.hpp"

#include <gtest/gtest.h>

namespace thetafsi::test {
namespace {

/// A lattice in which each node touches the eight around it.
WeightedGraph lattice_graph(int columns, int rows) {
  WeightedGraph graph;
  for (int node = 0; node < columns * rows; ++node) {
    for (int k = 0; k < 9; ++k) {
      const int x = node % columns + k % 3 - 1;
      const int y = node / columns + k / 3 - 1;
      if (k != 4 && x >= 0 && x < columns && y >= 0 && y < rows)
        graph.edges.push_back({y * columns + x, 1});
    }
    graph.add_node(1);
  }
  return graph;
}

// No separator between two large sides has fewer nodes than a line across.
TEST(Separator, CutsAStripAcross) {
  for (const auto& [columns, rows] : {std::pair{40, 8}, {30, 200}}) {
    const WeightedGraph graph = lattice_graph(columns, rows);
    const std::vector<int> separator = find_separator(graph);
    EXPECT_LE(length(separator), 1.1 * std::min(columns, rows));
    const std::vector<Subgraph> pieces = pieces_without(graph, separator);
    ASSERT_EQ(length(pieces), 2);
    for (const Subgraph& piece : pieces) EXPECT_LE(piece.graph.size(), 0.6 * graph.size());
  }
}

TEST(Separator, IsTheWholeOfAClique) {
  EXPECT_EQ(find_separator(lattice_graph(2, 2)), (std::vector{0, 1, 2, 3}));
  EXPECT_EQ(find_separator(lattice_graph(1, 1)), std::vector{0});
}

}  // namespace
}  // namespace thetafsi::test
