#pragma once

#include "kernels/loops/cell_batches.hpp"

namespace thetafsi {

/// What a loop writes of the state that its cells store: all of it, or nothing.
inline Span<float> state_to_write(Linearization linearization, Span<float> state) {
  return linearization == Linearization::replace ? state : Span<float>();
}

}  // namespace thetafsi
