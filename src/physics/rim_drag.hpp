#pragma once

#include "physics/extension_space.hpp"

namespace thetafsi {

/// Where the wall moves the rim of an inlet or an outlet out of its plane, the thin cells next to
/// the rim must go along, or they would fold. This matrix takes the wall's motion on the interface
/// to the motion of those cells' nodes on that boundary, as a vector field on the space's unknowns.
/// The motion fades within two cell lengths of the rim.
HostMatrix rim_drag(const Problem& problem, const ExtensionSpace& space);

}  // namespace thetafsi
