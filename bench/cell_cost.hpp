#pragma once

#include "kernels/element/cell_table.hpp"

namespace thetafsi {

/// What one product with a 3D operator must do in double precision.
struct OperatorCost {
  /// Counted by running the cell arithmetic on a number type that counts.
  double flops;
  /// Each vector, the geometry and 16-bit connectivity, moved once.
  double bytes;
};

OperatorCost cost_of(const CellTable& table, bool with_pressure);

}  // namespace thetafsi
