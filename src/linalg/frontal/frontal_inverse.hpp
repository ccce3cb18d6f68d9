#pragma once

#include "kernels/factors/frontal_factors.hpp"
#include "linalg/host_matrix.hpp"
#include "linalg/linear_map.hpp"
#include "ranks/sharing.hpp"

namespace thetafsi {

/// The FrontalFactors of a matrix [A B'; B -C], where A and C are symmetric and positive, and C may
/// be empty. The unknowns of A come in nodes of `node_size`.
///
/// The factors are computed on the host. They stay small on a thin wall or along a narrow vessel.
/// The result is empty if they would take more than `most_bytes`, or if A or C is singular.
///
/// On several ranks, the matrix, `most_bytes` and each right side are in shares.
LinearMap frontal_inverse(const HostMatrix& matrix, int node_size, double most_bytes,
                          FactorPrecision precision = FactorPrecision::sixteen_bits,
                          const Sharing& sharing = {});

}  // namespace thetafsi
