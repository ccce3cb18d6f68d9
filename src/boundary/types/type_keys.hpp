#pragma once

// Kinds of keys that several types of boundary have.

#include "io/case/key.hpp"

namespace thetafsi {

using BoundaryKey = Key<BoundarySpec>;
using BoundaryKeys = Keys<BoundarySpec>;

/// One of BoundarySpec::numbers. Without a fallback it is required.
BoundaryKey constant_key(const char* name, Range range, std::optional<double> fallback = {});

/// BoundarySpec::value, as a vector, as a scalar, and as a scalar that depends on t alone. A
/// type has one such key at most.
BoundaryKey vector_value_key();
BoundaryKey scalar_value_key(const char* name, std::optional<double> fallback = {});
BoundaryKey signal_key(const char* name, std::optional<double> fallback = {});

/// One of BoundarySpec::signals, which is required, and must have a value at t = 0.
BoundaryKey further_signal_key(const char* name);

/// For outlets: the pressure behind the circuit, as the boundary's value; and that in it at t = 0.
BoundaryKey distal_pressure_key();
BoundaryKey initial_pressure_key();
inline constexpr const char* initial_pressure_name = "initial_pressure";

/// For a boundary through which the flow may enter.
BoundaryKey backflow_key();

}  // namespace thetafsi
