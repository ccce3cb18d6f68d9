#pragma once

namespace thetafsi {

enum class Side { fluid, solid };

inline const char* name_of(Side side) {
  return side == Side::fluid ? "fluid" : "solid";
}

}  // namespace thetafsi
