#include "coupling/theta_method.hpp"

#include "case/errors.hpp"
#include "coupling/alpha.hpp"
#include "coupling/monolithic.hpp"
#include "coupling/partitioned.hpp"
#include "physics/preconditioners.hpp"
#include "physics/start.hpp"

namespace thetafsi {
namespace {

constexpr int damped_steps = 2;

/// 3 * 1e-4 should be 0.0003, in the outputs and in the user's `t <= 0.0003`.
double rounded_time(double t) {
  return std::stod(fmt::format("{:.14e}", t));
}

}  // namespace

ThetaMethod::ThetaMethod(const Problem& problem, PhaseClock& clock)
    : problem_(problem),
      clock_(clock),
      interface_(problem.domain, alpha_for(problem), optimal_alpha(problem)),
      fluid_(problem, interface_.alpha()),
      solid_(problem, solid_robin(problem.spec.coupling.scheme, interface_.alpha())),
      tractions_("ThetaMethod::tractions", interface_.size()) {
  const CaseSpec& spec = problem.spec;
  const Parts parts{spec, fluid_, solid_, interface_, clock, factorizes(problem)};
  if (spec.coupling.scheme == Scheme::monolithic) {
    solver_ = std::make_unique<Monolithic>(parts);
  } else {
    solver_ = std::make_unique<Partitioned>(parts);
  }
  if (spec.time.theta < 1 && spec.time.damp_broken_start) {
    damped_start_ = broken_start(problem, fluid_);
  }
  if (!spec.coupling.past_traction.empty()) recall_past();
  last_.balance.energy = fluid_.energy() + solid_.energy();
}

void ThetaMethod::recall_past() {
  const TimeSpec& time = problem_.spec.time;
  const Domain& domain = problem_.domain;
  fluid_.recall_past(time.step);
  solid_.recall_past(time.step);
  for (const double steps_back : {2, 1}) {
    const double t = (time.theta - steps_back) * time.step;
    upload(sample(problem_.spec.coupling.past_traction, domain.dim(), t,
                  domain.regions.fluid.points_of(domain.interface_nodes.fluid)),
           interface_.traction());
    tractions_.record(t, interface_.traction());
  }
}

Step ThetaMethod::next_step() const {
  const TimeSpec& time = problem_.spec.time;
  const int number = last_.number + 1;
  Step step{last_.step.end, rounded_time(number * time.step), time.step, time.theta};
  if (number == time.step_count()) {
    if (std::abs(step.end - time.end) > 1e-9 * time.step) step.size = time.end - step.start;
    step.end = time.end;
  }
  if (!damped_start_.empty() && number <= damped_steps) step.theta = 1;
  return step;
}

StepRecord ThetaMethod::advance() {
  const Step step = next_step();
  try {
    last_ = take(step);
  } catch (const Error& error) {
    throw Error(error.kind(),
                fmt::format("step {} (t = {:g}): {}", last_.number + 1, step.end, error.what()));
  }
  return last_;
}

void ThetaMethod::predict(const Step& step) {
  // The loose scheme starts from the last step's solution, which is still in place.
  if (problem_.spec.coupling.scheme != Scheme::loose) {
    fluid_.extrapolate_guess(step);
    solid_.extrapolate_guess(step);
    tractions_.extrapolate(step.middle(), interface_.traction());
  }
  fluid_.impose_constraints();
  solid_.impose_constraints();
}

StepRecord ThetaMethod::take(const Step& step) {
  const PhaseClock::Scope phase(clock_, "coupling");
  const bool matrix_changed = step.size != last_.step.size || step.theta != last_.step.theta;
  {
    const PhaseClock::Scope inner(clock_, matrix_changed ? "setup" : "coupling");
    fluid_.begin_step(step);
    solid_.begin_step(step);
  }

  predict(step);
  const Effort effort = solver_->solve(step, matrix_changed);
  tractions_.record(step.middle(), interface_.traction());

  const EnergyBalance fluid = fluid_.finish_step(step);
  const EnergyBalance solid = solid_.finish_step(step);
  const EnergyBalance balance{fluid.energy + solid.energy, fluid.dissipation + solid.dissipation,
                              fluid.work + solid.work};
  return {last_.number + 1, step, effort, balance,
          balance.energy - last_.balance.energy + balance.dissipation - balance.work};
}

}  // namespace thetafsi
