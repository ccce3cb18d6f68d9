#pragma once

#include "field/discretization.hpp"
#include "kernels/algebra/vector.hpp"

namespace thetafsi {

/// Replaces a force K y, such as the momentum, after y has changed over the step. `compute()`
/// writes the new one. Returns what the theta method itself has dissipated of the energy (y, K y)
/// / 2.
template <class Compute>
Deferred update_force(const Discretization& site, Input<double> change, Input<double> force,
                      const Compute& compute) {
  const double damping = site.step.theta - 0.5;
  const Span<double> before = site.scratch.first(change.size());
  if (damping != 0) copy(force.first(change.size()), before);
  compute();
  if (damping == 0) return 0;
  combine(1, force.first(change.size()), -1, before, before);
  return damping * Space::share_of_dot(change, before);
}

}  // namespace thetafsi
