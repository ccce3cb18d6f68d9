#pragma once

#include "linalg/aggregation.hpp"
#include "linalg/chebyshev.hpp"

namespace thetafsi {

/// A coarser space, and an approximate inverse on it.
struct CoarseLevel {
  int size = 0;
  LinearMap restriction;
  LinearMap inverse;
  /// Adds to its output.
  LinearMap prolongation;
};

/// Smoothing, a coarse correction, and smoothing again: a symmetric approximate inverse.
LinearMap multigrid_cycle(const Chebyshev& smoother, const CoarseLevel& coarse);

// On several ranks, these two take their matrices and their right sides in shares.

/// A Chebyshev polynomial that inverts the eigenvalues down to the largest over `condition`.
LinearMap polynomial_inverse(const HostMatrix& matrix, double condition,
                             const Sharing& sharing = {});

/// A V-cycle of smoothed aggregation for a symmetric positive semidefinite matrix. It is set up on
/// the host and runs on the device.
LinearMap algebraic_multigrid(const HostMatrix& matrix, const SmoothModes& modes,
                              const Sharing& sharing = {});

}  // namespace thetafsi
