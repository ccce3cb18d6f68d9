#include "coupling/single_field.hpp"

#include "coupling/robin_solver.hpp"
#include "precond/preconditioners.hpp"

namespace thetafsi {
namespace {

/// The residual's share of coupling.tolerance.
constexpr double tolerance_share = 0.1;

/// A large steady load can hide the step's own change, so each solve also gains at least this.
constexpr double least_reduction = 0.02;

}  // namespace

SingleField::SingleField(const Problem& problem, Side side, const SubProblem& field,
                         PhaseClock& clock)
    : problem_(problem),
      side_(side),
      field_(field),
      clock_(clock),
      solver_(solver_for(side, field, problem.spec, factorizes(problem))),
      right_side_("SingleField::right_side", field.unknowns().size()) {
  if (side == Side::fluid &&
      std::count(problem.is_sealed.begin(), problem.is_sealed.end(), false) > 0) {
    level_.emplace(problem, static_cast<const Fluid&>(field));
  }
}

Effort SingleField::solve(const Step& /*step*/, bool matrix_changed) {
  const PhaseClock::Scope phase(clock_, name_of(side_));
  field_.right_side({}, right_side_);
  if (level_) level_->adjust_guess(right_side_);
  solver_.restart(matrix_changed);
  const double start = solver_.begin(right_side_);
  // A prescribed motion drives the flow through the guess, and not through the right side.
  const double size =
      std::max(level_ ? level_->norm_without_level(right_side_) : solver_.right_side_norm(), start);
  const CaseSpec& spec = problem_.spec;
  const double tolerance =
      spec.solver.tolerance.value_or(tolerance_share * spec.coupling.tolerance);
  const int iterations = solver_.reduce(std::min(tolerance * size, least_reduction * start));

  Effort effort;
  effort.sub_iterations = 1;
  (side_ == Side::fluid ? effort.fluid : effort.solid).add(iterations);
  effort.residual = size > 0 ? solver_.residual() / size : 0;
  return effort;
}

}  // namespace thetafsi
