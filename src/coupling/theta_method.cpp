#include "coupling/theta_method.hpp"

#include "case/errors.hpp"
#include "coupling/alpha.hpp"
#include "coupling/monolithic.hpp"
#include "coupling/partitioned.hpp"
#include "coupling/single_field.hpp"
#include "physics/preconditioners.hpp"
#include "physics/start.hpp"

namespace thetafsi {
namespace {

constexpr int damped_steps = 2;

/// Raise it when what the solvers remember changes its meaning. Older checkpoints then resume
/// without that memory.
constexpr int memory_layout = 1;

}  // namespace

ThetaMethod::ThetaMethod(const Problem& problem, PhaseClock& clock)
    : problem_(problem), clock_(clock), schedule_(problem.spec.time), alpha_(alpha_for(problem)) {
  const CaseSpec& spec = problem.spec;
  if (spec.fluid.present) {
    fluid_ = std::make_unique<Fluid>(problem, alpha_);
    sides_.push_back(fluid_.get());
  }
  if (spec.solid.present) {
    solid_ = std::make_unique<Solid>(problem, solid_robin(spec.coupling.scheme, alpha_));
    sides_.push_back(solid_.get());
  }
  solver_ = make_solver();
  if (spec.time.theta < 1 && spec.time.damp_broken_start) {
    damped_start_ = broken_start(problem, fluid());
  }
  if (!spec.coupling.past_traction.empty()) recall_past();
  for (const SubProblem* side : sides_) last_.balance.energy += side->energy();
}

std::unique_ptr<MidstepSolver> ThetaMethod::make_solver() {
  if (!problem_.domain.is_coupled()) {
    return std::make_unique<SingleField>(problem_, fluid_ ? Side::fluid : Side::solid,
                                         *sides_.front(), clock_);
  }
  interface_.emplace(problem_.domain, alpha_, optimal_alpha(problem_));
  tractions_.emplace("ThetaMethod::tractions", interface_->size());
  const Parts parts{problem_.spec, *fluid_, *solid_, *interface_, clock_, factorizes(problem_)};
  if (problem_.spec.coupling.scheme == Scheme::monolithic) {
    return std::make_unique<Monolithic>(parts);
  }
  return std::make_unique<Partitioned>(parts);
}

void ThetaMethod::recall_past() {
  const TimeSpec& time = problem_.spec.time;
  const Domain& domain = problem_.domain;
  for (SubProblem* side : sides_) side->recall_past(time.step);
  for (const double steps_back : {2, 1}) {
    const double t = (time.theta - steps_back) * time.step;
    upload(sample(problem_.spec.coupling.past_traction, domain.dim(), t,
                  domain.regions.fluid.points_of(domain.interface_nodes.fluid)),
           interface_->traction());
    tractions_->record(t, interface_->traction());
  }
}

StepRecord ThetaMethod::advance() {
  const int number = last_.number + 1;
  Step step = schedule_.step(number, last_.step.end);
  if (!damped_start_.empty() && number <= damped_steps) step.theta = 1;
  try {
    last_ = take(step);
  } catch (const Error& error) {
    throw Error(error.kind(),
                fmt::format("step {} (t = {:g}): {}", number, step.end, error.what()));
  }
  return last_;
}

void ThetaMethod::predict(const Step& step) {
  // The loose scheme starts from the last step's solution.
  const double ahead = problem_.spec.coupling.scheme == Scheme::loose ? 0 : step.delta();
  for (SubProblem* side : sides_) {
    side->extrapolate_guess(step, ahead);
    side->impose_constraints();
  }
  if (interface_) tractions_->extrapolate(step.start + ahead, interface_->traction());
}

StepRecord ThetaMethod::take(const Step& step) {
  const PhaseClock::Scope phase(clock_, "coupling");
  const bool matrix_changed = step.size != last_.step.size || step.theta != last_.step.theta;
  {
    const PhaseClock::Scope inner(clock_, matrix_changed ? "setup" : "coupling");
    for (SubProblem* side : sides_) side->begin_step(step);
  }

  predict(step);
  const Effort effort = solver_->solve(step, matrix_changed);
  if (interface_) tractions_->record(step.middle(), interface_->traction());

  EnergyBalance balance;
  for (SubProblem* side : sides_) balance += side->finish_step(step);
  return {last_.number + 1, step, effort, balance,
          balance.energy - last_.balance.energy + balance.dissipation - balance.work};
}

void ThetaMethod::exchange(Archive& archive, bool memory) {
  Step& step = last_.step;
  archive.numbers("step", last_.number, step.start, step.end, step.size, step.theta,
                  last_.balance.energy);
  schedule_.exchange(archive, last_.number, step.end);
  for (SubProblem* side : sides_) side->exchange(archive);
  if (tractions_) tractions_->exchange(archive, "interface.tractions");

  const CouplingSpec& coupling = problem_.spec.coupling;
  const std::string methods =
      fmt::format("layout {}, {}, alpha {}, acceleration {}, factorised {}", memory_layout,
                  scheme_names[static_cast<int>(coupling.scheme)], alpha_,
                  coupling.acceleration == Acceleration::anderson, factorizes(problem_));
  std::string stored = memory ? methods : "";
  archive.exchange("memory", stored);
  if (stored != methods) return;
  for (SubProblem* side : sides_) side->exchange_preconditioner(archive);
  solver_->exchange(archive);
}

}  // namespace thetafsi
