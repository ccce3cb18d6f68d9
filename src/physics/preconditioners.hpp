#pragma once

#include "physics/sub_problem.hpp"

namespace thetafsi {

/// The preconditioner of the wall's matrix, which is symmetric and positive.
Approximation approximate_elasticity(const Problem& problem, const CellOperators<float>& operators,
                                     const Form& form);

/// The preconditioner of the fluid's saddle-point matrix.
Approximation approximate_stokes(const Problem& problem, const CellOperators<float>& operators,
                                 const Form& form);

/// Whether the sub-problems are small enough to be factorised instead, and whether they are: only
/// the CPU loop does it.
bool suits_factorization(const Problem& problem);
bool factorizes(const Problem& problem);

}  // namespace thetafsi
