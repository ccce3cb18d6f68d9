#pragma once

#include "vessel/surface/defect.hpp"

namespace thetafsi {

/// At each point, half the way across the lumen. It bears any noise, but is too large at junctions.
std::vector<double> rough_radii(const Surface& surface);

/// At each point of a smooth surface with even triangles, the radius of the largest ball that
/// touches it from inside, evened out over about that distance.
std::vector<double> local_radii(const Surface& surface);

/// The largest of each point's curvatures along its edges.
std::vector<double> curvatures(const Surface& surface);

}  // namespace thetafsi
