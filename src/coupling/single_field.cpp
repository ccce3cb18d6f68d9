#include "coupling/single_field.hpp"

#include "coupling/side_solver.hpp"

namespace thetafsi {
namespace {

/// The residual's share of coupling.tolerance.
constexpr double tolerance_share = 0.1;

/// A large steady load can hide the step's own change, so each solve also gains at least this.
constexpr double least_reduction = 0.02;

}  // namespace

SingleField::SingleField(CoupledState& state)
    : state_(state),
      field_(state.sides().front()->field()),
      solver_(make_solver(*state.sides().front(), state.sides().front()->field())),
      right_side_("SingleField::right_side", field_.space().size()) {
  const std::vector<bool>& is_sealed = state.problem().is_sealed;
  if (state.fluid() != nullptr && std::count(is_sealed.begin(), is_sealed.end(), false) > 0)
    level_.emplace(field_);
}

std::optional<StepResult> SingleField::take(const Step& step, const Acceptance& stands) {
  state_.predict(step);
  const Effort effort = solve();
  if (!stands()) return std::nullopt;
  return StepResult{effort, state_.extrapolate()};
}

Effort SingleField::solve() {
  const Side side = field_.site().side;
  const PhaseClock::Scope phase(state_.clock(), name_of(side));
  field_.right_side({}, right_side_);
  if (level_) level_->adjust_guess(right_side_);
  solver_->restart();
  if (state_.has_new_matrices()) solver_->forget();
  const double start = solver_->begin(right_side_);
  // A prescribed motion drives the flow through the guess, and not through the right side.
  const double size = std::max(
      level_ ? level_->norm_without_level(right_side_) : solver_->right_side_norm(), start);
  const CaseSpec& spec = state_.problem().spec;
  const double tolerance =
      spec.solver.tolerance.value_or(tolerance_share * spec.coupling.tolerance);
  const int iterations = solver_->reduce(std::min(tolerance * size, least_reduction * start));

  Effort effort;
  effort.sub_iterations = 1;
  (side == Side::fluid ? effort.fluid : effort.solid).add(iterations);
  effort.residual = size > 0 ? solver_->residual() / size : 0;
  return effort;
}

}  // namespace thetafsi
