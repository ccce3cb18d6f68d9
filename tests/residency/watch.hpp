#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace thetafsi::test {

/// What Kokkos Tools callbacks saw.
struct Activity {
  int launches = 0;
  /// Each time that the host waits for the device: for results, for a copy, or for a reduction.
  int syncs = 0;
  int allocations = 0;
  std::uint64_t copied_bytes = 0;
  /// Kernels and Views whose labels do not name us or a Kokkos library.
  std::vector<std::string> unlabelled;
};

/// Starts the device and the callbacks. Only Views allocated afterwards can be protected.
void start_watching();

/// Returns what happened since the last call.
Activity take_activity();

/// From now on, the whole pages of every View can be touched only while a kernel or a copy runs.
/// Other access crashes, as it would on a discrete GPU. For CPU builds.
void protect_views();

/// Starts and ends Kokkos around `work`, as a program with kernels of its own would.
void with_own_kokkos(void (*work)());

/// Planted faults.
void launch_unlabelled_kernel();
void allocate_unlabelled_view();

}  // namespace thetafsi::test
