#pragma once

#include "coupling/midstep_solver.hpp"

namespace thetafsi {

/// The paper's stopping criterion: how much u, xi and eta changed in a sub-iteration.
class Increments {
 public:
  Increments(const Fluid& fluid, const Solid& solid);

  /// Remembers the first guesses.
  void begin_step(const Step& step);

  /// The largest relative change in L2 since the last call.
  double largest(const Step& step);

 private:
  const Fluid& fluid_;
  const Solid& solid_;
  Array<double> fluid_velocity_;
  Array<double> solid_velocity_;
  Array<double> displacement_;
  Array<double> new_displacement_;
};

}  // namespace thetafsi
