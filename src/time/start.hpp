#pragma once

#include <string>

#include "fluid/fluid.hpp"

namespace thetafsi {

/// The steps with theta = 1 after a broken start. The first removes what the start breaks of the
/// constraints. The second keeps the impulse of that out of the pressure's extrapolation.
inline constexpr int damped_steps = 2;

/// Which constraint the initial state breaks, in words; empty if none. The midpoint rule would
/// never damp the alternation that such a start sets off. `fluid` is null if there is none.
/// The problem is the whole one, of which the fluid may be a rank's part.
std::string broken_start(const Problem& problem, const Fluid* fluid);

}  // namespace thetafsi
