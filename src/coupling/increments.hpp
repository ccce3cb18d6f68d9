#pragma once

#include "coupling/coupling_scheme.hpp"

namespace thetafsi {

/// The paper's stopping criterion: how much u, xi and eta changed in a sub-iteration.
class Increments {
 public:
  Increments(const Fluid& fluid, const Solid& solid);

  /// Remembers the first guesses.
  void begin_step();

  /// The largest relative change in L2 since the last call.
  double largest();

 private:
  const Fluid& fluid_;
  const Solid& solid_;
  Array<double> fluid_velocity_;
  Array<double> solid_velocity_;
  Array<double> displacement_;
  Array<double> new_displacement_;
};

}  // namespace thetafsi
