#pragma once

#include "vessel/surface/defect.hpp"

namespace thetafsi {

/// Cuts open the tubes that end blindly, with a round or a stepped tip. A sac, which is short or
/// has a neck, stays closed.
void open_tips(Surface& surface, Notes& notes);

}  // namespace thetafsi
