#pragma once

#include "kernels/laws/wall_law.hpp"
#include "mesh/region.hpp"

namespace thetafsi {

/// The von Mises stress of a displacement at each node, from the mean gradient over the cells
/// around it. Where materials meet, it is the mean of theirs. In 2D it includes the stress across
/// the plane.
std::vector<double> von_mises(const Region& region, const std::vector<CellBlock>& blocks,
                              const std::vector<double>& displacement);

}  // namespace thetafsi
