#pragma once

#include "problem/problem.hpp"

namespace thetafsi {

/// An estimate of a CPU run's peak, in the mean over so many ranks.
double expected_memory_mb(const Problem& problem, int ranks = 1);

/// The same for a GPU run, without what the GPU's runtime takes for itself.
struct GpuFootprint {
  double device_mb = 0;
  /// It is reached in the set-up of the preconditioners.
  double host_mb = 0;
};

GpuFootprint expected_gpu_footprint(const Problem& problem, int ranks = 1);

/// Whether the wall's whole P2 matrix is assembled on the host for any step that the run may take.
bool assembles_wall(const Problem& problem);

/// The entries of that matrix, and a bound on those that the fluid's added mass brings. Of the
/// host's matrices only this one can outgrow 32 bits on a mesh that the readers accept.
double wall_matrix_entries(const Problem& problem);

/// Whether solver.preconditioner = "matrix-free" would save much.
bool has_large_factors(const Problem& problem, bool on_gpu);

}  // namespace thetafsi
