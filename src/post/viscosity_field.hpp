#pragma once

#include "case/spec.hpp"
#include "mesh/region.hpp"
#include "ranks/sharing.hpp"

namespace thetafsi {

/// The viscosity at each node, from the velocity's mean gradient over the cells around it. The
/// nodes are at `points`.
std::vector<double> viscosity_field(const FluidSpec& fluid, const Region& region,
                                    const std::vector<Point>& points,
                                    const std::vector<double>& velocity, const Sharing& sharing);

}  // namespace thetafsi
