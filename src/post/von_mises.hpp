#pragma once

#include "mesh/region.hpp"

namespace thetafsi {

/// The von Mises stress of a displacement, at each node the mean over the cells around it. In 2D it
/// includes the stress across the plane.
std::vector<double> von_mises(const Region& region, const SolidSpec& solid,
                              const std::vector<double>& displacement);

}  // namespace thetafsi
