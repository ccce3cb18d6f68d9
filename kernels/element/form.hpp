#pragma once

namespace thetafsi {

/// The coefficients of the bilinear form that serves both the fluid and the wall:
/// mass (u, v) + 2 shear (D u, D v) + dilation (div u, div v) + robin (u, v) on the interface.
struct Form {
  double mass = 0;
  double shear = 0;
  double dilation = 0;
  double robin = 0;
};

}  // namespace thetafsi
