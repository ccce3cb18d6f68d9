#pragma once

#include "field/sub_problem.hpp"
#include "solvers/solver.hpp"

namespace thetafsi {

/// The solver and the Krylov method that suit a side. It solves `system`, which is the field or
/// stands in for it, for the field's unknowns.
std::unique_ptr<Solver> make_solver(SubProblem& side, Operator& system);

}  // namespace thetafsi
