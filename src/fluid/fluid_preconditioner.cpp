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
  excess_lag_.reset();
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
  if (!convection_) return result;
  result.update = [this] { follow_convection(); };
  result.look_ahead = [this] { measure_lag(); };
  return result;
}

Input<double> FluidPreconditioner::convective_velocity() const {
  return field_.site().convective_velocity(field_.unknowns());
}

// In Stokes flow only the viscosity changes, and each solve follows that.
void FluidPreconditioner::measure_lag() {
  const bool may_serve = follows_this_step_ && field_.site().problem.spec.fluid.is_carried();
  excess_lag_ = may_serve ? convection_->excess_lag(convective_velocity()) : Deferred(1);
}

void FluidPreconditioner::follow_convection() {
  if (!excess_lag_) measure_lag();
  if (!(*std::exchange(excess_lag_, std::nullopt) > 0)) return;
  convection_->follow(convective_velocity(), added_viscosities_, field_.site().step.delta());
  follows_this_step_ = true;
}

void FluidPreconditioner::serialize(Archive& archive) {
  cache_.serialize(archive, Side::fluid);
  if (factors_) factors_->serialize(archive, "memory.fluid.factors");
}

}  // namespace thetafsi
