#pragma once

#include "physics/sub_problem.hpp"

namespace thetafsi {

/// A matrix-free, symmetric approximate inverse of a form on P2 vector fields: a Chebyshev
/// polynomial while inertia dominates, and a multigrid cycle over P1 otherwise.
Approximation approximate_velocity_block(const Problem& problem, Side side,
                                         const CellOperators<float>& operators, const Form& form);

}  // namespace thetafsi
