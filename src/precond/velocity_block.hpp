#pragma once

#include "kernels/operators/cell_operators.hpp"
#include "linalg/host_matrix.hpp"
#include "problem/problem.hpp"
#include "solvers/preconditioner.hpp"

namespace thetafsi {

/// That of assemble_diagonal, summed over the ranks.
std::vector<double> form_diagonal(const Problem& problem, Side side, const Form& form);

/// The ratio of stiffness to inertia on the diagonal that nine entries in ten stay below.
double stiffness_ratio(const Problem& problem, Side side, const Form& form);

/// The same for any summed diagonal of stiffnesses, and an inertia of `mass` per volume.
double stiffness_ratio(const Problem& problem, Side side, std::vector<double> stiffnesses,
                       double mass);

/// A matrix-free, symmetric approximate inverse of a form on P2 vector fields: a Chebyshev
/// polynomial while inertia dominates, and a multigrid cycle over P1 otherwise. `on_faces` is
/// added to the form's matrix.
Preconditioner velocity_preconditioner(const Problem& problem, Side side,
                                       const CellOperators<float>& operators, const Form& form,
                                       const HostMatrix& on_faces);

/// The same methods for an assembled matrix of the wall, of this stiffness ratio.
Preconditioner assembled_wall_preconditioner(const Problem& problem, const HostMatrix& matrix,
                                             double stiffness);

}  // namespace thetafsi
