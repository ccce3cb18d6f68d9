#include "fluid/fluid_preconditioner.hpp"

#include "boundary/outlets.hpp"
#include "field/forms.hpp"

namespace thetafsi {

FluidPreconditioner::FluidPreconditioner(const Field& field, Space& space)
    : field_(field),
      cache_(field.site().problem.spec.time, space, [this](double delta) { return make(delta); }) {
  const Problem& problem = field.site().problem;
  if (problem.spec.fluid.is_linear()) return;
  if (factorizes(problem)) {
    factors_ = tangent_factors(problem, Side::fluid, field.robin());
  } else {
    convection_ = std::make_unique<ConvectionBlock>(problem, field.robin());
  }
}

void FluidPreconditioner::begin_step(const Step& step) {
  solves_in_step_ = 0;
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

// While the flow hardly matters to the preconditioner, ever rarer looks at it will do.
void FluidPreconditioner::follow_convection() {
  const unsigned count = solves_in_step_++;
  const bool is_power_of_two = (count & (count - 1)) == 0;
  if (!convection_->dominates() && !is_power_of_two) return;
  convection_->follow(field_.site().convective_velocity(field_.unknowns()),
                      field_.site().step.delta());
}

void FluidPreconditioner::serialize(Archive& archive) {
  cache_.serialize(archive, Side::fluid);
  if (factors_) factors_->serialize(archive, "memory.fluid.factors");
}

}  // namespace thetafsi
