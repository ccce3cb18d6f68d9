#include "coupling/coupled_state.hpp"

#include "coupling/alpha.hpp"

namespace thetafsi {

CoupledState::CoupledState(const Problem& problem, double alpha, PhaseClock& clock)
    : problem_(problem), clock_(clock) {
  const CaseSpec& spec = problem.spec;
  if (spec.solid.present)
    solid_ = std::make_unique<Solid>(problem, solid_robin(spec.coupling.scheme, alpha));
  Array<double> wall_displacement;
  if (problem.domain.is_coupled()) {
    interface_.emplace(problem.domain, problem.split.interface, alpha,
                       optimal_alpha(problem.whole()));
    tractions_.emplace("CoupledState::tractions", interface_->size());
    wall_displacement = Array<double>("CoupledState::wall_displacement", interface_->size());
    solid_->field().read_interface(solid_->displacement(), wall_displacement);
  }
  if (spec.fluid.present) fluid_ = std::make_unique<Fluid>(problem, alpha, wall_displacement);
  if (fluid_) sides_.push_back(fluid_.get());
  if (solid_) sides_.push_back(solid_.get());
}

void CoupledState::predict(const Step& step) {
  has_new_matrices_ = step.size != step_.size || step.theta != step_.theta;
  step_ = step;
  {
    const PhaseClock::Scope phase(clock_, has_new_matrices_ ? "setup" : "coupling");
    for (SubProblem* side : sides_) side->begin_step(step);
  }
  // The loose scheme starts from the last step's solution.
  const double ahead = problem_.spec.coupling.scheme == Scheme::loose ? 0 : step.delta();
  for (SubProblem* side : sides_) side->predict(ahead);
  if (interface_) tractions_->extrapolate(step.start + ahead, interface_->traction());
}

void CoupledState::check_end() const {
  for (const SubProblem* side : sides_) side->check_end();
}

EnergyBalance CoupledState::extrapolate() {
  if (interface_) tractions_->record(step_.middle(), interface_->traction());
  EnergyBalance balance;
  for (SubProblem* side : sides_) balance += side->extrapolate();
  return balance;
}

void CoupledState::serialize(Archive& archive, const Step& last) {
  step_ = last;
  for (SubProblem* side : sides_) side->serialize(archive);
  if (tractions_) tractions_->serialize(archive, "interface.tractions", problem_.split.interface);
}

}  // namespace thetafsi
