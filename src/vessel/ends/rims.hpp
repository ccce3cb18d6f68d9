#pragma once

#include "vessel/surface/defect.hpp"

namespace thetafsi {

/// Cuts each open end back to a plane, and squarely if it is oblique and long enough for that.
/// Marching cubes bevel the edge of a cap; with `may_have_bevels`, that goes too.
void flatten_rims(Surface& surface, bool may_have_bevels, Notes& notes);

/// Continues each flat end along its normal, for some of its diameters, and makes it round.
void extend_ends(Surface& surface, double diameters);

}  // namespace thetafsi
