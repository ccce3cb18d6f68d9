#include "coupling/robin_solver.hpp"

namespace thetafsi {
namespace {

constexpr int stokes_basis_size = 30;
constexpr int convection_basis_size = 50;

/// The final target moves a little with the solution, so we aim below it.
constexpr double aim = 0.7;

}  // namespace

LinearSolver solver_for(Side side, const SubProblem& problem, const CaseSpec& spec,
                        bool factorized) {
  const int size = problem.unknowns().size();
  std::unique_ptr<KrylovMethod> method;
  // Factors that have aged need the restarts of GMRES to be renewed.
  if (side == Side::solid && (problem.is_linear() || !factorized)) {
    method = std::make_unique<ConjugateGradients>(size);
  } else {
    method = std::make_unique<FlexibleGmres>(
        size, problem.is_linear() ? stokes_basis_size : convection_basis_size);
  }
  // Convection changes too fast for earlier solves to help.
  const bool remembers = !factorized && (side == Side::solid || problem.is_linear());
  return {name_of(side), problem, problem.unknowns(), std::move(method), spec.solver.max_iterations,
          remembers};
}

RobinSolver::RobinSolver(Side side, const Parts& parts)
    : side_(side),
      problem_(side == Side::fluid ? static_cast<SubProblem&>(parts.fluid) : parts.solid),
      parts_(parts),
      solver_(solver_for(side, problem_, parts.spec, parts.factorized)),
      forces_("RobinSolver::forces", parts.interface.size()),
      right_side_("RobinSolver::right_side", problem_.unknowns().size()) {}

void RobinSolver::begin_step(bool matrix_changed) {
  solver_.restart(matrix_changed);
  own_force_norm_ = problem_.own_force_norm();
}

double RobinSolver::final_target(const InnerAccuracy& accuracy) const {
  const double size = solver_.right_side_norm();
  if (const auto& tolerance = parts_.spec.solver.tolerance) return *tolerance * size;
  return std::min(accuracy.absolute, accuracy.relative * std::max(size, own_force_norm_));
}

bool RobinSolver::is_accurate(const InnerAccuracy& accuracy) const {
  return solver_.is_within(final_target(accuracy));
}

int RobinSolver::solve(Input<double> data, const InnerAccuracy& accuracy, Span<double> trace) {
  const PhaseClock::Scope phase(parts_.clock, name_of(side_));
  parts_.interface.integrate(data, forces_);
  problem_.right_side(forces_, right_side_);
  const double start = solver_.begin(right_side_);

  const double change = std::min(start, accuracy.coupling_residual);
  double target = std::min(aim * final_target(accuracy), accuracy.largest_share * change);
  if (!parts_.spec.solver.tolerance) target = std::max(target, accuracy.forcing * change);
  const int iterations = solver_.reduce(target);
  problem_.read_interface(problem_.unknowns(), trace);
  return iterations;
}

}  // namespace thetafsi
