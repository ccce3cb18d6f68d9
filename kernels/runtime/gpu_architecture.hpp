#pragma once

// Whether a GPU can run a build's kernels. Plain host code, so that a CPU can test it.

#include <string>
#include <vector>

namespace thetafsi::device {

/// Versions are numbered as their makers do: 30401 is Kokkos 3.4.01, and 12080 is CUDA 12.8.
struct GpuBuild {
  std::string architecture;
  int kokkos_version = 0;
  /// If so, `scripts/build --arch` rebuilds Kokkos too.
  bool has_default_kokkos = false;
  /// Zero with HIP.
  int cuda_version = 0;
};

struct GpuModel {
  std::string name;
  /// As in sm_89, or gfx90a:sramecc+:xnack-.
  std::string architecture;
  int driver_cuda_version = 0;
};

/// Throws a resource error that says how to rebuild, unless the GPU can run the kernels.
void require_architecture(const GpuBuild& build, const GpuModel& gpu);

/// The same unless one of the GPUs can, or there is none.
void require_any_architecture(const GpuBuild& build, const std::vector<GpuModel>& gpus);

/// Those that Linux lists in a folder like /sys/class/kfd/kfd/topology/nodes.
std::vector<GpuModel> amd_gpus_in(const std::string& folder);

}  // namespace thetafsi::device
