#pragma once

#include "kernels/runtime/spaces.hpp"

namespace thetafsi {

/// What a cell loop reads (a vector field u, a pressure p) and writes (y and q, of the same
/// shapes). Those that the integrand does not use are empty.
template <class Real>
struct Operands {
  device::View<const Real> u;
  device::View<const Real> p;
  device::View<Real> y;
  device::View<Real> q;
};

}  // namespace thetafsi
