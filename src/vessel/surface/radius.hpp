#pragma once

#include "vessel/surface/defect.hpp"

namespace thetafsi {

/// At each point, half the way across the lumen along the normal. It bears any noise.
std::vector<double> rough_radii(const Surface& surface);

/// The geometric mean of those over about a radius, on a surface of even triangles. On an oval it
/// lies between the half axes. The inscribed ball is smaller than both at the narrow sides, and a
/// wall in proportion to it would be thinnest where pressure bends it most.
std::vector<double> local_radii(const Surface& surface);

/// The largest of each point's curvatures along its edges.
std::vector<double> curvatures(const Surface& surface);

}  // namespace thetafsi
