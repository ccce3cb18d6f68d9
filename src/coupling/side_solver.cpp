#include "coupling/side_solver.hpp"

#include "precond/preconditioners.hpp"
#include "solvers/linear_solver.hpp"
#include "solvers/newton_solver.hpp"

namespace thetafsi {
namespace {

/// Each vector of a basis takes 8 bytes for each unknown. Convection needs more iterations, and 2D
/// has the memory for them.
constexpr int basis_size = 30;
constexpr int convected_2d_basis_size = 50;

}  // namespace

std::unique_ptr<Solver> make_solver(SubProblem& side, Operator& system) {
  Field& field = side.field();
  const Problem& problem = field.site().problem;
  const bool is_wall = field.site().side == Side::solid;
  const bool is_factorized = factorizes(problem);
  const int size = field.space().size();
  // Convection changes too fast for earlier solves to help.
  const bool starts_warm = !is_factorized && (is_wall || field.is_linear());
  // What a warm start gains varies too much to foresee the iterations after it.
  const Checks checks = is_wall || starts_warm ? Checks::always : Checks::when_due;
  std::unique_ptr<KrylovMethod> method;
  // Factors that have aged need the restarts of GMRES to be renewed.
  if (is_wall && (field.is_linear() || (problem.wall.is_plain && !is_factorized))) {
    method = std::make_unique<ConjugateGradients>(size);
  } else {
    const bool is_large = !field.is_linear() && problem.domain.dim() == 2;
    method = std::make_unique<FlexibleGmres>(size, is_large ? convected_2d_basis_size : basis_size,
                                             checks);
  }
  KrylovSettings settings{std::move(method), side.preconditioner(),
                          problem.spec.solver.max_iterations,
                          starts_warm ? WarmStart::on : WarmStart::off};
  const char* name = name_of(field.site().side);
  if (field.is_linear())
    return std::make_unique<LinearSolver>(name, system, field.unknowns(), std::move(settings));
  return std::make_unique<NewtonSolver>(
      name, system, field.unknowns(), std::move(settings),
      is_wall ? Backtracking::by_correction : Backtracking::by_residual,
      is_wall ? Fallback::gradual_loads : Fallback::none);
}

}  // namespace thetafsi
