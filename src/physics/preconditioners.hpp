#pragma once

#include "physics/sub_problem.hpp"

namespace thetafsi {

/// The preconditioner of the wall's matrix, which is symmetric and positive.
Approximation approximate_elasticity(const Problem& problem, const CellOperators<float>& operators,
                                     const Form& form);

/// The preconditioner of the fluid's saddle-point matrix.
Approximation approximate_stokes(const Problem& problem, const CellOperators<float>& operators,
                                 const Form& form);

/// Whether the sub-problems are small enough, and on a CPU, to be factorised instead.
bool uses_factorization(const Problem& problem, bool on_cpu);

}  // namespace thetafsi
