#pragma once

// Functions of a number, or of each lane of a SIMD pack.

#include <cmath>
#include <type_traits>

#include "kernels/runtime/annotations.hpp"

#define THETAFSI_LANEWISE(name, function)                                 \
  template <class Number>                                                 \
  THETAFSI_INLINE Number name(Number value) {                             \
    if constexpr (std::is_floating_point_v<Number>) {                     \
      value = ::function(value);                                          \
    } else {                                                              \
      constexpr int lanes = sizeof value / sizeof value[0];               \
      THETAFSI_UNROLL                                                     \
      for (int k = 0; k < lanes; ++k) value[k] = std::function(value[k]); \
    }                                                                     \
    return value;                                                         \
  }

namespace thetafsi::cell {

THETAFSI_LANEWISE(square_root, sqrt)
THETAFSI_LANEWISE(log_of_one_plus, log1p)
THETAFSI_LANEWISE(exp_minus_one, expm1)

}  // namespace thetafsi::cell

#undef THETAFSI_LANEWISE
