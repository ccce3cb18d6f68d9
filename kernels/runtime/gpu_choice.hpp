#pragma once

#include <functional>

namespace thetafsi::device {

/// Answers as getenv does.
using Environment = std::function<const char*(const char*)>;

/// Which of the runtime's `count` GPUs to run on, by Kokkos' rules: of those in
/// KOKKOS_VISIBLE_DEVICES, the one at KOKKOS_DEVICE_ID, or else at the local rank that Slurm or MPI
/// gave this process, or else the first. Throws an input error if there is no such GPU.
int chosen_gpu(int count, const Environment& environment);

}  // namespace thetafsi::device
