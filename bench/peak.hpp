#pragma once

#include "kernels/runtime/array.hpp"

namespace thetafsi {

/// Runs chains of independent multiply-adds in double precision on the whole device, and returns
/// the number of floating-point operations. It writes to `sink`, so that none can be left out.
double run_multiply_adds(Span<double> sink);

}  // namespace thetafsi
