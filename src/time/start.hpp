#pragma once

#include <string>

#include "fluid/fluid.hpp"

namespace thetafsi {

/// Which constraint the initial state breaks, in words; empty if none. The midpoint rule would
/// never damp the alternation that such a start sets off. `fluid` is null if there is none.
std::string broken_start(const Problem& problem, const Fluid* fluid);

}  // namespace thetafsi
