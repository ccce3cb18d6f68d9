#pragma once

#include <optional>

#include "linalg/frontal/dissection.hpp"

namespace thetafsi {

struct Pivots {
  /// The first so many unknowns have positive ones, and the others negative ones.
  int positives = 0;
  /// For each unknown. They bring the diagonal to 1 or -1.
  std::vector<double> scales;
};

struct Eliminated {
  FrontalFactors factors;
  /// The scaled Schur complement on an open front: each column in turn, from the diagonal down.
  std::vector<double> remainder;
};

/// Of each row, only the entries from the diagonal on in the tree's order are read. The result is
/// empty if a pivot has the wrong sign.
std::optional<Eliminated> eliminate_tree(const HostMatrix& matrix, const Pivots& pivots,
                                         const EliminationTree& tree, FactorPrecision precision);

}  // namespace thetafsi
