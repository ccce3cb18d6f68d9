#pragma once

#include "linalg/host_matrix.hpp"
#include "linalg/linear_map.hpp"

namespace thetafsi {

/// The FrontalFactors of a symmetric positive matrix, whose unknowns come in nodes of `node_size`.
/// They are computed on the host. They stay small on a thin wall or along a narrow vessel. The
/// result is empty if they would take more than `most_bytes`, or if the matrix is singular.
LinearMap frontal_inverse(const HostMatrix& matrix, int node_size, double most_bytes);

}  // namespace thetafsi
