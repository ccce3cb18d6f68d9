#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "kernels/algebra/nodal.hpp"

namespace thetafsi {

/// Constraints on a vector field: at each listed node, the projector on the directions that stay
/// free. Nodes that slide come first; the projectors of the others are zero.
struct NodeProjectors {
  int dim = 0;
  int sliding = 0;
  std::vector<int> nodes;
  std::vector<double> matrices;

  /// The same for a field on some of the nodes. `numbers` is -1 for a node that is left out.
  [[nodiscard]] NodeProjectors renumbered(const std::vector<int>& numbers) const {
    const long entries = long{dim} * dim;
    NodeProjectors result{dim, 0, {}, {}};
    for (int k = 0; k < length(nodes); ++k) {
      if (numbers[nodes[k]] < 0) continue;
      result.sliding += k < sliding ? 1 : 0;
      result.nodes.push_back(numbers[nodes[k]]);
      const auto first = matrices.begin() + k * entries;
      result.matrices.insert(result.matrices.end(), first, first + entries);
    }
    return result;
  }

  /// Averages a diagonal over the components of each sliding node, so that it commutes with the
  /// projection.
  void equalize(std::vector<double>& diagonal) const {
    for (int k = 0; k < sliding; ++k) {
      double mean = 0;
      for (int i = 0; i < dim; ++i) mean += diagonal[dim * nodes[k] + i] / dim;
      for (int i = 0; i < dim; ++i) diagonal[dim * nodes[k] + i] = mean;
    }
  }
};

/// NodeProjectors on the device.
template <class T>
class Projection {
 public:
  explicit Projection(const NodeProjectors& projectors)
      : all_(projectors, length(projectors.nodes)), sliding_(projectors, projectors.sliding) {}

  void apply(Span<T> field) const { all_.apply(field); }

  /// Leaves alone the nodes that have no free direction.
  void apply_to_sliding(Span<T> field) const { sliding_.apply(field); }

 private:
  /// The first so many projectors, in the order of their nodes.
  struct Part {
    Part(const NodeProjectors& projectors, int count) {
      if (count == 0) return;
      std::vector<int> order(count);
      std::iota(order.begin(), order.end(), 0);
      std::sort(order.begin(), order.end(),
                [&](int a, int b) { return projectors.nodes[a] < projectors.nodes[b]; });
      const long size = long{projectors.dim} * projectors.dim;
      std::vector<int> nodes;
      std::vector<T> entries;
      for (const int k : order) {
        nodes.push_back(projectors.nodes[k]);
        const auto first = projectors.matrices.begin() + k * size;
        entries.insert(entries.end(), first, first + size);
      }
      list = {"Projection", nodes, projectors.dim};
      matrices = {"Projection::matrices", entries};
    }

    void apply(Span<T> field) const {
      if (!matrices.empty()) transform_nodes(list, matrices, field);
    }

    NodeList list;
    Array<T> matrices;
  };

  Part all_;
  Part sliding_;
};

}  // namespace thetafsi
