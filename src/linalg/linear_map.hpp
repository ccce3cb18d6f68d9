#pragma once

#include <functional>

#include "kernels/runtime/array.hpp"

namespace thetafsi {

/// y = (some matrix) x in single precision: a Jacobian, a smoother or a preconditioner.
using LinearMap = std::function<void(Input<float> x, Span<float> y)>;

}  // namespace thetafsi
