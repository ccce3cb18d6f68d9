#pragma once

#include <limits>
#include <optional>

#include "kernels/runtime/gpu.hpp"
#include "problem/problem.hpp"

namespace thetafsi {

/// What a run may have.
struct Capacity {
  /// With what the process holds already.
  double host_mb = 0;
  /// Empty for a run on the CPU.
  std::optional<device::GpuMemory> gpu;
  double matrix_entries = std::numeric_limits<int>::max();
  /// Each of so many has all of the above.
  int ranks = 1;
  /// For the first of several, which may have to solve alone: host_mb if the others took nothing.
  std::optional<double> undivided_host_mb = std::nullopt;
};

/// A GPU build starts its device for this.
/// The ranks on a host share what it has to spare.
Capacity capacity_of_machine(const Ranks& ranks = {});

/// Throws a resource error, which names the mend, if a run would not fit.
void require_memory(const Problem& problem, const Capacity& capacity);

/// What a run of this build needs, as in "about 92 MB". It needs no device. On several ranks, it is
/// for each.
std::string describe_memory(const Problem& problem, int ranks = 1);

/// The most that this process has held.
double peak_memory_mb();

}  // namespace thetafsi
