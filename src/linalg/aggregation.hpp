#pragma once

#include <Eigen/Core>

#include "linalg/host_matrix.hpp"

namespace thetafsi {

/// The fields that a matrix nearly annihilates, which every coarse level must be able to hold:
/// constants for a Laplacian, rigid motions for elasticity.
struct SmoothModes {
  /// Node k has the rows from node_starts[k] to node_starts[k + 1] - 1.
  std::vector<int> node_starts;
  /// A column for each mode.
  Eigen::MatrixXd values;
};

struct Coarsening {
  HostMatrix prolongation;
  SmoothModes modes;
};

/// One level of smoothed aggregation (Vaněk, Mandel and Brezina, 1996). `largest` bounds the
/// eigenvalues of diag(A)^-1 A.
Coarsening coarsen(const HostMatrix& matrix, const SmoothModes& modes, double largest);

}  // namespace thetafsi
