#pragma once

#include "linalg/host_matrix.hpp"
#include "physics/sub_problem.hpp"

namespace thetafsi {

/// The preconditioner of the wall's matrix, which is symmetric and positive.
Approximation approximate_elasticity(const Problem& problem, const CellOperators<float>& operators,
                                     const Form& form, const HostMatrix& supports);

/// The preconditioner of the fluid's saddle-point matrix, with its outlets' resistances.
Approximation approximate_stokes(const Problem& problem, const CellOperators<float>& operators,
                                 const Form& form, const std::vector<double>& resistances);

/// Whether the sub-problems are small enough to be factorised instead, and whether they are: only
/// the CPU loop does it.
bool suits_factorization(const Problem& problem);
bool factorizes(const Problem& problem);

}  // namespace thetafsi
