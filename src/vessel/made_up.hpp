#pragma once

// What a new case assumes of a resting adult, in CGS units, as far as the mesh depends on it.

namespace thetafsi::made_up {

inline constexpr double blood_density = 1.06;
inline constexpr double blood_viscosity = 0.04;
inline constexpr double period = 0.8;

}  // namespace thetafsi::made_up
