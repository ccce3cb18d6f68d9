#pragma once

#include "mesh/region.hpp"

namespace thetafsi {

/// The thin cells that reach the interface through the edges of other thin cells, in order. These
/// are the boundary layers, and the flat cells that meshers leave on a curved wall.
std::vector<int> thin_cells_at_interface(const Region& region);

}  // namespace thetafsi
