#pragma once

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
      : dim_(projectors.dim),
        sliding_(projectors.sliding),
        nodes_("Projection::nodes", projectors.nodes),
        matrices_("Projection::matrices", projectors.matrices) {}

  void apply(Span<T> field) const { transform_nodes(dim_, nodes_, matrices_, field); }

  /// Leaves alone the nodes that have no free direction.
  void apply_to_sliding(Span<T> field) const {
    transform_nodes(dim_, nodes_.first(sliding_), matrices_, field);
  }

 private:
  int dim_;
  int sliding_;
  Array<int> nodes_;
  Array<T> matrices_;
};

}  // namespace thetafsi
