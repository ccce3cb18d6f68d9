#pragma once

// What a flow carries through faces. All arguments but `weights` are values of MovingFaces: the
// areas, the velocity u, and the velocity a that carries it across.

#include "kernels/runtime/array.hpp"
#include "kernels/runtime/deferred.hpp"

namespace thetafsi {

/// The integral of (a . n) |u|^2. It overwrites a.
Deferred carried_square(int dim, Input<double> areas, Span<double> a, Input<double> u);

/// forces = weight |a . n| u at each point where the flow enters, and zero elsewhere. `derivatives`
/// gets a dim x dim matrix for each point, for a change that u and a share.
void inflow_resistance(int dim, Input<double> weights, Input<double> areas, Input<double> a,
                       Input<double> u, Span<double> forces, Span<float> derivatives);

}  // namespace thetafsi
