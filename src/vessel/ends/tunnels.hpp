#pragma once

#include "vessel/surface/defect.hpp"

namespace thetafsi {

/// Replaces the tiny handles that noise leaves in a mask by plain patches. A loop of vessels stays,
/// since more than one tube leaves it.
void close_tunnels(Surface& surface, Notes& notes);

}  // namespace thetafsi
