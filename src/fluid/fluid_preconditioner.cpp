#include "fluid/fluid_preconditioner.hpp"

#include "boundary/outlets.hpp"
#include "field/forms.hpp"

namespace thetafsi {

FluidPreconditioner::FluidPreconditioner(const Field& field, Space& space,
                                         const ConvectedCells* cells)
    : field_(field),
      added_viscosities_(cells != nullptr ? cells->added_viscosities() : Input<float>()),
      cache_(field.site().problem.spec.time, space, [this](double delta) { return make(delta); }) {
  const Problem& problem = field.site().problem;
  if (cells == nullptr) return;
  if (factorizes(problem)) {
    factors_ = tangent_factors(problem, Side::fluid, field.robin());
  } else {
    convection_ = std::make_unique<ConvectionBlock>(
        problem, field.robin(), cells->batches(),
        [cells](Span<float> entries) { cells->transport_matrices(entries); });
  }
}

void FluidPreconditioner::begin_step(const Step& step) {
  follows_this_step_ = false;
  cache_.choose(step.delta());
}

Preconditioner FluidPreconditioner::make(double delta) {
  const Discretization& site = field_.site();
  const CaseSpec& spec = site.problem.spec;
  const Form form = flow_form(spec.fluid, delta) + Form::of_robin(field_.robin());
  if (factors_) return preconditioner_from(factors_, field_, stokes_diagonal(site.problem, form));
  Preconditioner result =
      stokes_preconditioner(site.problem, site.straight_operators, form,
                            Outlets::resistances(spec, delta), convection_.get());
  if (convection_) result.update = [this] { follow_convection(); };
  return result;
}

void FluidPreconditioner::follow_convection() {
  const Input<double> velocity = field_.site().convective_velocity(field_.unknowns());
  // In Stokes flow, only the viscosity changes.
  const bool is_carried = field_.site().problem.spec.fluid.is_carried();
  if (follows_this_step_ && is_carried && !convection_->lags_behind(velocity)) return;
  convection_->follow(velocity, added_viscosities_, field_.site().step.delta());
  follows_this_step_ = true;
}

void FluidPreconditioner::serialize(Archive& archive) {
  cache_.serialize(archive, Side::fluid);
  if (factors_) factors_->serialize(archive, "memory.fluid.factors");
}

}  // namespace thetafsi
