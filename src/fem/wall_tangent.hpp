#pragma once

#include "fem/strained_cell.hpp"
#include "kernels/operators/elastic_cells.hpp"
#include "linalg/host_matrix.hpp"

namespace thetafsi {

/// What a tangent makes of the stress that the wall already has.
enum class StressStiffness {
  /// Its geometric stiffness, as in ElasticCells::apply_jacobian. Compression may make it
  /// indefinite.
  exact,
  /// So much more that compression cannot.
  raised,
  /// None against rotations: the stiffness for a further stretch of the prestrain.
  without_rotation,
};

/// M + rate K, for the wall's tangent stiffness K in this state.
HostMatrix assemble_wall_tangent(const Region& wall, const std::vector<CellBlock>& blocks,
                                 const WallState& state, const MassTerms& mass, double rate,
                                 StressStiffness stress_stiffness);

}  // namespace thetafsi
