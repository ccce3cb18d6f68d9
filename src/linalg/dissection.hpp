#pragma once

#include "kernels/algebra/frontal_factors.hpp"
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
/// come in nodes of `node_size`, which stay together.
EliminationTree dissect(const HostMatrix& matrix, int node_size);

}  // namespace thetafsi
