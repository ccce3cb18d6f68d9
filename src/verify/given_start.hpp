#pragma once

// What some studies need beyond a case. Each is for a method that has taken no step.

#include "coupling/theta_method.hpp"

namespace thetafsi {

/// Makes the continuity equation div u = source.
void add_divergence_source(ThetaMethod& method, const Value& source);

/// Resumes the method as if from a checkpoint after two steps, so that it does not damp its start.
void skip_damped_start(ThetaMethod& method);

/// The same, and its first guesses extrapolate from negative times. The fields there are those of
/// the case's initial data, and `traction` is the fluid's on the interface.
void give_past(ThetaMethod& method, const VectorValue& traction);

}  // namespace thetafsi
