#pragma once

#include "problem/problem.hpp"

namespace thetafsi {

/// The paper's alpha_opt = rho_S H / tau + E H tau / ((1 - nu^2) R^2), with the wall's thickness H
/// and the radius R estimated from the volumes and the interface's area. For steps beyond the
/// formula's minimum it stays there. It is also the scale that turns a traction into a velocity.
double optimal_alpha(const Problem& problem);

/// The Robin parameter that the run uses. The monolithic solution does not depend on it, and a
/// side that runs alone has none. With an AddedMass it follows the formula to longer steps.
double alpha_for(const Problem& problem);

}  // namespace thetafsi
