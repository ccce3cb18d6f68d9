#pragma once

// The Kokkos spaces we run in, and all that differs between Kokkos versions and backends.

#include <Kokkos_Core.hpp>

#include "kernels/runtime/array.hpp"

#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP)
#define THETAFSI_GPU 1
#endif

namespace thetafsi::device {

using Space = Kokkos::DefaultExecutionSpace;
using Memory = Space::memory_space;

/// Host memory that kernels can write.
#if defined(KOKKOS_ENABLE_CUDA)
using SharedMemory = Kokkos::CudaHostPinnedSpace;
#elif defined(KOKKOS_ENABLE_HIP) && KOKKOS_VERSION >= 40000
using SharedMemory = Kokkos::HIPHostPinnedSpace;
#elif defined(KOKKOS_ENABLE_HIP)
using SharedMemory = Kokkos::Experimental::HIPHostPinnedSpace;
#else
using SharedMemory = Kokkos::HostSpace;
#endif

/// Where work too small to share runs. A GPU has no such place: the data stays on the device.
#if defined(KOKKOS_ENABLE_SERIAL) && !defined(THETAFSI_GPU)
using SmallSpace = Kokkos::Serial;
#else
using SmallSpace = Space;
#endif

template <class T, class Where = Memory>
using View = Kokkos::View<T*, Where, Kokkos::MemoryTraits<Kokkos::Unmanaged>>;

template <class T>
View<T> view(const Span<T>& span) {
  return View<T>(span.data(), span.count());
}

template <class T>
View<T> view(const Array<T>& array) {
  return View<T>(array.data(), array.count());
}

inline void initialize_kokkos(int threads) {
#if KOKKOS_VERSION >= 30700
  Kokkos::InitializationSettings settings;
  settings.set_disable_warnings(true);
  if (threads > 0) settings.set_num_threads(threads);
#else
  Kokkos::InitArguments settings;
  settings.disable_warnings = true;
  if (threads > 0) settings.num_threads = threads;
#endif
  Kokkos::initialize(settings);
}

/// Kokkos 3.4 waits after every 100 launches on HIP, and only the space's own fence restarts that
/// count.
inline void fence_device([[maybe_unused]] const char* label) {
#if KOKKOS_VERSION >= 30700
  Space().fence(label);
#else
  Space().fence();
#endif
}

}  // namespace thetafsi::device
