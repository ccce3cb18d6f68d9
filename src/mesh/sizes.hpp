#pragma once

#include "mesh/domain.hpp"

namespace thetafsi {

/// Of the straight cell between the corners: its centre, its longest edge and its smallest height.
Point centre_of(const Region& region, int cell);
double cell_length(const Region& region, int cell);
double cell_thickness(const Region& region, int cell);

double interface_area(const Domain& domain);

/// That of a cylinder, or the depth of a channel, with the fluid's volume and the interface's area.
double lumen_radius(const Domain& domain);
/// That of a uniform wall around it, with the solid's volume.
double wall_thickness(const Domain& domain);

}  // namespace thetafsi
