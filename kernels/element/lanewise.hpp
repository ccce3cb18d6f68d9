#pragma once

// Functions of a number, or of each lane of a SIMD pack.

#include <cmath>
#include <type_traits>

#include "kernels/runtime/annotations.hpp"

// From version 2.35, glibc has these for whole packs. Its header says so only with -ffast-math.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__CUDACC__)
#if __GLIBC_PREREQ(2, 35)
extern "C" {
__attribute__((simd("notinbranch"))) double log(double) noexcept;
__attribute__((simd("notinbranch"))) double exp(double) noexcept;
__attribute__((simd("notinbranch"))) double log1p(double) noexcept;
__attribute__((simd("notinbranch"))) double expm1(double) noexcept;
}
#endif
#endif

#if defined(_OPENMP) && !defined(THETAFSI_GPU)
#define THETAFSI_ALL_LANES _Pragma("omp simd simdlen(lanes)")
#else
#define THETAFSI_ALL_LANES
#endif

#define THETAFSI_LANEWISE(name, function)                               \
  template <class Number>                                               \
  THETAFSI_INLINE Number name(Number value) {                           \
    if constexpr (std::is_floating_point_v<Number>) {                   \
      value = ::function(value);                                        \
    } else {                                                            \
      constexpr int lanes = sizeof value / sizeof value[0];             \
      RealOf<Number> each[lanes];                                       \
      __builtin_memcpy(each, &value, sizeof value);                     \
      THETAFSI_ALL_LANES                                                \
      for (int k = 0; k < lanes; ++k) each[k] = std::function(each[k]); \
      __builtin_memcpy(&value, each, sizeof value);                     \
    }                                                                   \
    return value;                                                       \
  }

namespace thetafsi::cell {

template <class Number, class = void>
struct Lane {
  using Type = Number;
};

template <class Number>
struct Lane<Number, std::enable_if_t<!std::is_floating_point_v<Number>>> {
  using Type = std::decay_t<decltype(std::declval<Number>()[0])>;
};

/// float or double.
template <class Number>
using RealOf = typename Lane<Number>::Type;

THETAFSI_LANEWISE(square_root, sqrt)
THETAFSI_LANEWISE(logarithm, log)
THETAFSI_LANEWISE(exponential, exp)
THETAFSI_LANEWISE(log_of_one_plus, log1p)
THETAFSI_LANEWISE(exp_minus_one, expm1)

}  // namespace thetafsi::cell

#undef THETAFSI_LANEWISE
#undef THETAFSI_ALL_LANES
