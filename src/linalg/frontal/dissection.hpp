#pragma once

#include "kernels/factors/frontal_factors.hpp"
#include "linalg/host_matrix.hpp"

namespace thetafsi {

/// The order in which Cholesky's method eliminates a symmetric matrix.
struct EliminationTree {
  /// In the order of their levels.
  std::vector<Front> fronts;
  std::vector<std::vector<int>> children;
  std::vector<int> roots;
  /// Each unknown's place in the order. A front's own unknowns and then its border ascend in it.
  std::vector<int> places;
};

/// By nested dissection, so the number of levels grows as the logarithm of the size. The unknowns
/// from each of `node_starts` to the next stay together. A front's own ones are in their old order.
/// The `open_nodes`, which are in order, form an open front.
EliminationTree dissect(const HostMatrix& matrix, const std::vector<int>& node_starts,
                        const std::vector<int>& open_nodes = {});

}  // namespace thetafsi
