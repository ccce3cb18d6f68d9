#pragma once

#include "vessel/surface/defect.hpp"

namespace thetafsi {

/// Takes out the flat patches that close a tube. Returns whether there were any.
bool remove_flat_caps(Surface& surface, Notes& notes);

}  // namespace thetafsi
