#pragma once

// Where the numbers of CellBatches lie: by batch, then by number, then by lane. That depends on the
// processor, so only sources of kernels may include this.

#include "kernels/runtime/annotations.hpp"

namespace thetafsi::batches {

/// A batch fills the widest SIMD pack of floats, or a sector of a GPU's cache.
#if defined(__AVX512F__) && !defined(THETAFSI_GPU)
constexpr int lanes = 16;
#else
constexpr int lanes = 8;
#endif

THETAFSI_INLINE long place(int cell, int numbers, int number) {
  return (static_cast<long>(cell / lanes) * numbers + number) * lanes + cell % lanes;
}

}  // namespace thetafsi::batches
