#include "coupling/robin_solver.hpp"

namespace thetafsi {
namespace {

constexpr int gmres_basis_size = 30;

/// The final target moves a little with the solution, so we aim below it.
constexpr double aim = 0.7;

}  // namespace

std::unique_ptr<KrylovMethod> krylov_method_for(Side side, int size) {
  if (side == Side::solid) return std::make_unique<ConjugateGradients>(size);
  return std::make_unique<FlexibleGmres>(size, gmres_basis_size);
}

RobinSolver::RobinSolver(Side side, const Parts& parts)
    : side_(side),
      problem_(side == Side::fluid ? static_cast<SubProblem&>(parts.fluid) : parts.solid),
      parts_(parts),
      solver_(name_of(side), problem_, problem_.unknowns(),
              krylov_method_for(side, problem_.unknowns().size()), parts.spec.solver.max_iterations,
              !parts.factorized),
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
