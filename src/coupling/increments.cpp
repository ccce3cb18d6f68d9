#include "coupling/increments.hpp"

namespace thetafsi {
namespace {

/// Also replaces `last` by `current`.
double relative_change(const SubProblem& side, Input<double> current, Span<double> last) {
  add(-1, current, last);
  const double change = side.field().norm(last);
  copy(current, last);
  return change == 0 ? 0 : change / side.field().norm(current);
}

}  // namespace

Increments::Increments(const Fluid& fluid, const Solid& solid)
    : fluid_(fluid),
      solid_(solid),
      fluid_velocity_("Increments::fluid_velocity", fluid.velocity().size()),
      solid_velocity_("Increments::solid_velocity", solid.velocity().size()),
      displacement_("Increments::displacement", solid.velocity().size()),
      new_displacement_("Increments::new_displacement", solid.velocity().size()) {}

void Increments::begin_step() {
  copy(fluid_.field().unknowns().first(fluid_velocity_.size()), fluid_velocity_);
  copy(solid_.field().unknowns(), solid_velocity_);
  solid_.guessed_displacement(displacement_);
}

double Increments::largest() {
  solid_.midstep_displacement(new_displacement_);
  return std::max({relative_change(fluid_, fluid_.field().unknowns().first(fluid_velocity_.size()),
                                   fluid_velocity_),
                   relative_change(solid_, solid_.field().unknowns(), solid_velocity_),
                   relative_change(solid_, new_displacement_, displacement_)});
}

}  // namespace thetafsi
