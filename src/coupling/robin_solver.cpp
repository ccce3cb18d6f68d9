#include "coupling/robin_solver.hpp"

#include "coupling/side_solver.hpp"

namespace thetafsi {
namespace {

/// The final target moves a little with the solution, so we aim below it.
constexpr double final_aim = 0.7;

}  // namespace

RobinSolver::RobinSolver(SubProblem& side, Operator& system, const CoupledState& state)
    : field_(side.field()),
      state_(state),
      tolerance_(state.problem().spec.solver.tolerance),
      solver_(make_solver(side, system)),
      forces_("RobinSolver::forces", state.interface().size()),
      right_side_("RobinSolver::right_side", field_.space().size()) {}

void RobinSolver::begin_step() {
  solver_->restart();
  if (state_.has_new_matrices()) solver_->forget();
  own_force_norm_ = field_.own_force_norm();
  iterations_ = {};
}

double RobinSolver::final_target(const InnerAccuracy& accuracy) const {
  const double size = solver_->right_side_norm();
  if (tolerance_) return *tolerance_ * size;
  return std::min(accuracy.absolute, accuracy.relative * std::max<double>(size, own_force_norm_));
}

void RobinSolver::confirm() {
  const PhaseClock::Scope phase(state_.clock(), name_of(field_.site().side));
  solver_->confirm();
}

bool RobinSolver::is_accurate(const InnerAccuracy& accuracy) const {
  return solver_->is_within(final_target(accuracy));
}

void RobinSolver::solve(Input<double> data, Input<double> forces, const InnerAccuracy& accuracy,
                        Span<double> trace) {
  const PhaseClock::Scope phase(state_.clock(), name_of(field_.site().side));
  state_.interface().integrate(data, forces_);
  if (!forces.empty()) add(1, forces, forces_);
  field_.right_side(forces_, right_side_);
  const double start = solver_->begin(right_side_);

  const double change = std::min(start, accuracy.coupling_residual);
  double target = std::min(final_aim * final_target(accuracy), accuracy.largest_share * change);
  if (!tolerance_) target = std::max(target, accuracy.forcing * change);
  iterations_.add(accuracy.forcing > 0 ? solver_->approach(target) : solver_->reduce(target));
  field_.read_interface(field_.unknowns(), trace);
}

}  // namespace thetafsi
