#pragma once

#include "kernels/algebra/incidence.hpp"
#include "mesh/region.hpp"

namespace thetafsi {

/// The edges that meet at each vertex of a region.
class VertexEdges {
 public:
  /// The nodes of an edge: its start, its midpoint and its end.
  using Edge = std::array<int, 3>;

  explicit VertexEdges(const Region& region) : region_(region) {
    std::vector<int> ends;
    for (const auto& [a, b] : region.parents) ends.insert(ends.end(), {a, b});
    uses_ = invert(ends, region.vertex_count());
  }

  [[nodiscard]] std::vector<Edge> from(int vertex) const {
    std::vector<Edge> edges;
    for (int k = uses_.starts[vertex]; k < uses_.starts[vertex + 1]; ++k) {
      const int midpoint = uses_.places[k] / 2;
      const int other = region_.parents[midpoint][1 - uses_.places[k] % 2];
      if (other == vertex) continue;
      edges.push_back({region_.node_of_vertex[vertex], midpoint, region_.node_of_vertex[other]});
    }
    return edges;
  }

 private:
  const Region& region_;
  Incidence uses_;
};

}  // namespace thetafsi
