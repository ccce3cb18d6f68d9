#pragma once

#include "field/field.hpp"
#include "kernels/operators/cell_operators.hpp"
#include "linalg/host_matrix.hpp"
#include "linalg/renewed_factors.hpp"
#include "precond/convection_block.hpp"
#include "problem/problem.hpp"
#include "solvers/preconditioner.hpp"

namespace thetafsi {

/// The preconditioner of the wall's matrix, which is symmetric and positive.
Preconditioner elasticity_preconditioner(const Problem& problem,
                                         const CellOperators<float>& operators, const Form& form,
                                         const HostMatrix& supports);

/// The preconditioner of the fluid's saddle-point matrix, with its outlets' resistances.
/// `convection` is null, or outlives it.
Preconditioner stokes_preconditioner(const Problem& problem, const CellOperators<float>& operators,
                                     const Form& form, const std::vector<double>& resistances,
                                     const ConvectionBlock* convection = nullptr);

/// For a nonlinear side that is factorised: its factors, and the preconditioner that uses them.
/// The matrix that they are given lacks the constraints and the terms of rank one.
std::shared_ptr<RenewedFactors> tangent_factors(const Problem& problem, Side side, double robin);
Preconditioner preconditioner_from(const std::shared_ptr<RenewedFactors>& factors,
                                   const Field& field, std::vector<double> diagonal);

/// The diagonal of the velocity block, then that of the Schur complement.
std::vector<double> stokes_diagonal(const Problem& problem, const Form& form);

/// Whether the sub-problems are small enough to be factorised instead, and whether they are: only
/// the CPU loop does it.
bool suits_factorization(const Problem& problem);
bool factorizes(const Problem& problem);

}  // namespace thetafsi
