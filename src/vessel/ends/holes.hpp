#pragma once

#include "vessel/surface/defect.hpp"

namespace thetafsi {

/// Closes the holes that are not the end of a tube. One as wide as the vessel's radius is a defect.
void fill_pinholes(Surface& surface, Notes& notes);

}  // namespace thetafsi
