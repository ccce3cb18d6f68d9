#pragma once

#include "mesh/domain.hpp"

namespace thetafsi {

/// For each face of the interface, the cell on either side.
std::vector<BothSides<int>> cells_at_interface(const Domain& domain);

/// A rank for each cell. The sides are solved in turn, so each is balanced by itself. The two cells
/// at a face of the interface share a rank, and every rank gets a cell of the fluid, or of a wall
/// that is alone. Throws an input error if there are too few for that.
BothSides<std::vector<int>> partition(const Domain& domain, int ranks);

}  // namespace thetafsi
