#pragma once

#include "kernels/element/cell_table.hpp"

namespace thetafsi {

/// What one product with a 3D operator must do.
struct OperatorCost {
  /// Counted by running the cell arithmetic on a number type that counts.
  double flops;
  /// Each vector, the geometry and 16-bit connectivity, moved once.
  double bytes;
};

/// Of a linear operator, in double precision.
OperatorCost cost_of(const CellTable& table, bool with_pressure);

/// In single precision, with what each quadrature point stores in place of the geometry. The wall's
/// law is St Venant-Kirchhoff's.
OperatorCost cost_of_flow_jacobian(const CellTable& table);
OperatorCost cost_of_wall_jacobian(const CellTable& table);

}  // namespace thetafsi
