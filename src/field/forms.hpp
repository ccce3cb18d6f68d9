#pragma once

#include "case/spec.hpp"
#include "kernels/element/form.hpp"

namespace thetafsi {

/// The Stokes matrix of a backward Euler step of length delta.
inline Form flow_form(const FluidSpec& fluid, double delta) {
  return Form::of_mass(fluid.density / delta) + Form::of_strain(fluid.viscosity);
}

/// The wall's spring, and its law's tangent at rest.
inline Form stiffness_form(const SolidSpec& solid) {
  const auto [shear, lame_lambda] = solid.material.small_strain_moduli();
  return Form::of_mass(solid.spring) + Form::of_strain(shear, lame_lambda);
}

/// The matrix of the wall's velocity in such a step, at rest.
inline Form wall_form(const SolidSpec& solid, double delta) {
  return Form::of_mass(solid.density / delta) + delta * stiffness_form(solid);
}

}  // namespace thetafsi
