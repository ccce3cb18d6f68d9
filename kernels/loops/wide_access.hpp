#pragma once

// A GPU's thread moves up to 16 bytes with one instruction, if the compiler knows their alignment.

#include <cstddef>

#include "kernels/runtime/annotations.hpp"

namespace thetafsi {

/// The widest access, in bytes, into which so many bytes divide.
constexpr std::size_t widest_access(std::size_t bytes) {
  std::size_t width = 16;
  while (bytes % width != 0) width /= 2;
  return width;
}

/// N entries of an Array, from a multiple of N on.
template <class T, int N>
struct alignas(widest_access(N * sizeof(T))) Group {
  T entries[N];
};

template <int N, class T>
THETAFSI_INLINE Group<T, N> load_together(const T* first) {
  return *reinterpret_cast<const Group<T, N>*>(first);
}

template <int N, class T>
THETAFSI_INLINE void store_together(const T (&values)[N], T* first) {
  Group<T, N> group;
  THETAFSI_UNROLL
  for (int k = 0; k < N; ++k) group.entries[k] = values[k];
  *reinterpret_cast<Group<T, N>*>(first) = group;
}

}  // namespace thetafsi
