#pragma once

#include "vessel/surface/defect.hpp"

namespace thetafsi {

/// Takes out the flat patches that close a tube.
void remove_flat_caps(Surface& surface, Notes& notes);

}  // namespace thetafsi
