#pragma once

// What the CUDA or HIP runtime says of the machine.

#include <optional>
#include <string>

namespace thetafsi::device {

struct GpuMemory {
  double free_mb = 0;
  double total_mb = 0;
  /// An integrated GPU, such as a Jetson's, has no memory of its own.
  bool is_the_hosts = false;
};

/// That of the kernels, as in sm_86 or gfx908. Empty in a CPU build.
std::string gpu_architecture();

/// Chooses the GPU that Kokkos will start on, and returns its name. Throws a resource error if
/// there is none, or if it cannot run the kernels. Only for `start`, in a GPU build.
std::string choose_gpu();

/// Empty in a CPU build. Any other starts its device for this.
std::optional<GpuMemory> gpu_memory();

}  // namespace thetafsi::device
