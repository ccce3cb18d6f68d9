#pragma once

#include "kernels/element/form.hpp"
#include "problem/wall_model.hpp"

namespace thetafsi {

/// The Stokes matrix of a backward Euler step of length delta.
inline Form flow_form(const FluidSpec& fluid, double delta) {
  return Form::of_mass(fluid.density / delta) + Form::of_strain(fluid.viscosity);
}

/// The wall's spring and its elasticity.
inline Form stiffness_form(const TypicalWall& wall) {
  return Form::of_mass(wall.spring) + Form::of_strain(wall.shear, wall.lame_lambda);
}

/// The matrix of the wall's velocity in such a step.
inline Form wall_form(const TypicalWall& wall, double delta) {
  return Form::of_mass(wall.density / delta) + delta * stiffness_form(wall);
}

}  // namespace thetafsi
