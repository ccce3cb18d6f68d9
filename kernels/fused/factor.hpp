#pragma once

#include "kernels/runtime/array.hpp"

namespace thetafsi {

/// A number that multiplies a vector. It may be one that only the device knows.
struct Factor {
  Factor(double value) : known(value) {}
  /// `value` times the one entry of `on_device`.
  Factor(double value, Input<double> on_device) : known(value), stored(on_device.first(1)) {}

  Factor operator-() const {
    Factor result = *this;
    result.known = -known;
    return result;
  }

  double known;
  Input<double> stored;
};

}  // namespace thetafsi
