#include "coupling/theta_method.hpp"

#include "core/errors.hpp"
#include "coupling/alpha.hpp"
#include "coupling/monolithic.hpp"
#include "coupling/partitioned.hpp"
#include "coupling/single_field.hpp"
#include "precond/preconditioners.hpp"
#include "time/start.hpp"

namespace thetafsi {
namespace {

/// Raise it when what the solvers remember changes its meaning. Older checkpoints then resume
/// without that memory.
constexpr int memory_layout = 3;

std::unique_ptr<CouplingScheme> make_scheme(CoupledState& state) {
  const Problem& problem = state.problem();
  if (!problem.domain.is_coupled()) return std::make_unique<SingleField>(state);
  if (problem.spec.coupling.scheme == Scheme::monolithic)
    return std::make_unique<Monolithic>(state);
  return std::make_unique<Partitioned>(state);
}

}  // namespace

ThetaMethod::ThetaMethod(const Problem& problem, PhaseClock& clock)
    : problem_(problem),
      schedule_(problem.spec),
      alpha_(alpha_for(problem.whole())),
      state_(problem, alpha_, clock),
      scheme_(make_scheme(state_)) {
  const CaseSpec& spec = problem.spec;
  if (spec.time.adaptive) {
    estimator_.emplace(problem, fluid(), solid());
    control_.emplace(spec, estimator_->forcing().events());
  }
  if (spec.time.theta < 1) damped_start_ = broken_start(problem.whole(), fluid());
  measure_initial_energy();
}

void ThetaMethod::measure_initial_energy() {
  last_.balance.energy = 0;
  for (const SubProblem* side : state_.sides()) last_.balance.energy += side->field().energy();
}

void ThetaMethod::prestress(const PrestressProgress& progress) {
  const PhaseClock::Scope phase(state_.clock(), "prestress");
  state_.solid()->prestress(progress);
  measure_initial_energy();
}

void ThetaMethod::note_jump() {
  state_.expect_new_matrices();
  if (!control_) return;
  // No step is short enough for an estimate across a jump.
  estimator_->forget();
  control_->start_gently();
}

bool ThetaMethod::finished() const {
  if (is_stopped_) return true;
  return control_ ? control_->has_ended(last_.step) : last_.number >= schedule_.step_count();
}

Step ThetaMethod::next_step() const {
  const int number = last_.number + 1;
  Step step = control_ ? control_->next(last_.step) : schedule_.step(number, last_.step.end);
  if (!damped_start_.empty() && number <= damped_steps) step.theta = 1;
  return step;
}

StepRecord ThetaMethod::advance() {
  while (true) {
    const Step step = next_step();
    try {
      if (take(step)) return last_;
    } catch (const Error& error) {
      problem_.split.ranks.abort_unless_all_fail(error);
      const bool may_retreat = control_ && error.kind() == Error::Kind::solve;
      if (may_retreat && control_->retreats_from(step)) continue;
      throw Error(
          error.kind(),
          fmt::format("step {} (t = {:g}){}: {}", last_.number + 1, step.end,
                      may_retreat ? ", already as short as time.min_step" : "", error.what()));
    }
  }
}

bool ThetaMethod::take(const Step& step) {
  const PhaseClock::Scope phase(state_.clock(), "coupling");
  std::optional<double> error;
  const std::optional<StepResult> result = scheme_->take(step, [&] {
    state_.check_end();
    if (!control_) return true;
    error = estimator_->estimate(step);
    return control_->accepts(step, error);
  });
  if (!result) return false;
  if (estimator_) estimator_->accept();
  const auto& [effort, balance] = *result;
  const Deferred defect =
      balance.energy - last_.balance.energy + balance.dissipation - balance.work;
  last_ = {last_.number + 1, step, effort, balance, defect, error.value_or(0)};
  return true;
}

void ThetaMethod::serialize(Archive& archive, SolverMemory memory) {
  Step& step = last_.step;
  double energy = last_.balance.energy;
  archive.numbers("step", last_.number, step.start, step.end, step.size, step.theta, energy);
  last_.balance.energy = energy;
  schedule_.serialize(archive, last_.number, step.end);
  if (control_) {
    control_->serialize(archive);
    estimator_->serialize(archive);
  }
  state_.serialize(archive, step);

  const CouplingSpec& coupling = problem_.spec.coupling;
  const std::string methods =
      fmt::format("layout {}, {}, alpha {}, acceleration {}, factorised {}", memory_layout,
                  scheme_names[static_cast<int>(coupling.scheme)], alpha_,
                  coupling.acceleration == Acceleration::anderson, factorizes(problem_));
  std::string stored = memory == SolverMemory::kept ? methods : "";
  archive.serialize("memory", stored);
  if (stored != methods) return;
  for (SubProblem* side : state_.sides()) side->serialize_preconditioner(archive);
  scheme_->serialize(archive);
}

}  // namespace thetafsi
