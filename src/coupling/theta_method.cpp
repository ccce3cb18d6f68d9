#include "coupling/theta_method.hpp"

#include "core/errors.hpp"
#include "coupling/alpha.hpp"
#include "coupling/monolithic.hpp"
#include "coupling/partitioned.hpp"
#include "coupling/single_field.hpp"
#include "fluid/moving_fluid.hpp"
#include "precond/preconditioners.hpp"
#include "solid/nonlinear_solid.hpp"
#include "time/start.hpp"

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
  make_sides();
  solver_ = make_solver();
  if (spec.time.adaptive) {
    estimator_.emplace(problem, fluid(), solid());
    control_.emplace(spec, estimator_->forcing().events());
  }
  if (spec.time.theta < 1 && spec.time.damp_broken_start) {
    damped_start_ = broken_start(problem, fluid());
  }
  if (!spec.coupling.past_traction.empty()) recall_past();
  for (const SubProblem* side : sides_) last_.balance.energy += side->energy();
}

void ThetaMethod::make_sides() {
  const CaseSpec& spec = problem_.spec;
  if (spec.solid.present) {
    const double robin = solid_robin(spec.coupling.scheme, alpha_);
    solid_ = spec.solid.is_linear() ? std::make_unique<Solid>(problem_, robin)
                                    : std::make_unique<NonlinearSolid>(problem_, robin);
  }
  if (spec.fluid.moving_domain) {
    const Domain& domain = problem_.domain;
    const Array<double> displacement("ThetaMethod::displacement",
                                     domain.dim() * domain.interface_nodes.solid.size());
    solid_->read_interface(solid_->displacement(), displacement);
    fluid_ = std::make_unique<MovingFluid>(problem_, alpha_, displacement);
  } else if (spec.fluid.present) {
    fluid_ = spec.fluid.is_linear() ? std::make_unique<Fluid>(problem_, alpha_)
                                    : std::make_unique<NonlinearFluid>(problem_, alpha_);
  }
  if (fluid_) sides_.push_back(fluid_.get());
  if (solid_) sides_.push_back(solid_.get());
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

bool ThetaMethod::finished() const {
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
  const PhaseClock::Scope phase(clock_, "coupling");
  const Effort effort = solve(step);
  std::optional<double> error;
  if (control_) {
    error = estimator_->estimate(step);
    if (!control_->accepts(step, error)) return false;
    estimator_->accept();
  }
  finish(step, effort, error.value_or(0));
  return true;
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

Effort ThetaMethod::solve(const Step& step) {
  const bool matrix_changed = step.size != tried_.size || step.theta != tried_.theta;
  tried_ = step;
  {
    const PhaseClock::Scope phase(clock_, matrix_changed ? "setup" : "coupling");
    for (SubProblem* side : sides_) side->begin_step(step);
  }
  predict(step);
  const Effort effort = solver_->solve(step, matrix_changed);
  for (const SubProblem* side : sides_) side->check_end(step);
  return effort;
}

void ThetaMethod::finish(const Step& step, const Effort& effort, double error) {
  if (interface_) tractions_->record(step.middle(), interface_->traction());
  EnergyBalance balance;
  for (SubProblem* side : sides_) balance += side->finish_step(step);
  const double defect = balance.energy - last_.balance.energy + balance.dissipation - balance.work;
  last_ = {last_.number + 1, step, effort, balance, defect, error};
}

void ThetaMethod::serialize(Archive& archive, SolverMemory memory) {
  Step& step = last_.step;
  archive.numbers("step", last_.number, step.start, step.end, step.size, step.theta,
                  last_.balance.energy);
  schedule_.serialize(archive, last_.number, step.end);
  tried_ = step;
  if (control_) {
    control_->serialize(archive);
    estimator_->serialize(archive);
  }
  for (SubProblem* side : sides_) side->serialize(archive);
  if (tractions_) tractions_->serialize(archive, "interface.tractions");

  const CouplingSpec& coupling = problem_.spec.coupling;
  const std::string methods =
      fmt::format("layout {}, {}, alpha {}, acceleration {}, factorised {}", memory_layout,
                  scheme_names[static_cast<int>(coupling.scheme)], alpha_,
                  coupling.acceleration == Acceleration::anderson, factorizes(problem_));
  std::string stored = memory == SolverMemory::kept ? methods : "";
  archive.serialize("memory", stored);
  if (stored != methods) return;
  for (SubProblem* side : sides_) side->serialize_preconditioner(archive);
  solver_->serialize(archive);
}

}  // namespace thetafsi
