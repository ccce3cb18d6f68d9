#pragma once

#include <map>
#include <string>

namespace thetafsi {

/// What a run has done so far. summary.json holds the same.
struct Summary {
  struct Iterations {
    double mean = 0;
    int max = 0;
  };

  int steps = 0;
  /// Adaptive steps that were tried, and taken anew with a shorter size.
  int rejected_steps = 0;
  int unknowns = 0;
  std::string backend;
  int threads = 1;
  double alpha = 0;
  /// Sub-iterations per step.
  Iterations coupling;
  /// Krylov iterations per solve.
  Iterations fluid;
  Iterations solid;
  std::string fluid_preconditioner;
  std::string solid_preconditioner;
  double wall_seconds = 0;
  /// Of the whole process, on the host.
  double peak_memory_mb = 0;
  std::map<std::string, double> seconds_by_phase;
  /// The estimated relative error of the wall shear stress, and its relative difference from that
  /// of the velocity's gradient. Both are zero without a sheared wall.
  double shear_error = 0;
  double shear_disagreement = 0;
  /// The processes of the run. `threads` is for each, and `peak_memory_mb` is that of the largest.
  int ranks = 1;
};

}  // namespace thetafsi
