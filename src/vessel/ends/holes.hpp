#pragma once

#include "vessel/surface/defect.hpp"

namespace thetafsi {

/// With triangles from the loop's edges to a new point at its centre.
void close_with_fan(Surface& surface, const std::vector<int>& rim);

/// Closes the holes that are not the end of a tube. One as wide as the vessel's radius is a defect.
void fill_pinholes(Surface& surface, Notes& notes);

}  // namespace thetafsi
