#pragma once

// The keys of a Windkessel that the heartbeat's tuning sets.

namespace thetafsi {

inline constexpr const char* tuned_key = "tuned";
inline constexpr const char* proximal_key = "proximal_resistance";
inline constexpr const char* capacitance_key = "capacitance";
inline constexpr const char* distal_key = "distal_resistance";

}  // namespace thetafsi
