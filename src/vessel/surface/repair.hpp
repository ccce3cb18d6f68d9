#pragma once

#include "vessel/surface/defect.hpp"

namespace thetafsi {

/// Makes loose triangles into one piece whose triangles all face outwards, and meet in pairs. It
/// may still have holes.
void repair(Surface& surface, Notes& notes);

/// After triangles were taken out: parts those that only share a point, and drops loose crumbs.
void tidy(Surface& surface);

}  // namespace thetafsi
