#include "kernels/runtime/device.hpp"

#include <cstdlib>
#include <fstream>

#include "kernels/runtime/gpu.hpp"
#include "kernels/runtime/spaces.hpp"
#include "thetafsi/error.hpp"

namespace thetafsi::device {
namespace {

#if defined(KOKKOS_ENABLE_CUDA)
constexpr const char* built_backend = "cuda";
#elif defined(KOKKOS_ENABLE_HIP)
constexpr const char* built_backend = "hip";
#elif defined(KOKKOS_ENABLE_OPENMP)
constexpr const char* built_backend = "openmp";
#else
constexpr const char* built_backend = "serial";
#endif

#ifdef THETAFSI_GPU
std::string find_device() {
  return choose_gpu();
}
#else
std::string find_device() {
  std::ifstream processors("/proc/cpuinfo");
  for (std::string line; std::getline(processors, line);) {
    const auto colon = line.find(": ");
    if (line.rfind("model name", 0) == 0 && colon != std::string::npos) {
      return line.substr(colon + 2);
    }
  }
  return "CPU";
}
#endif

/// The value of an environment variable that may only be `usual` or `other`.
std::string choose(const std::string& variable, const std::string& usual,
                   const std::string& other) {
  const char* value = std::getenv(variable.c_str());
  if (value == nullptr || *value == '\0') return usual;
  if (value == usual || value == other) return value;
  throw Error(Error::Kind::input, variable + " is \"" + value + "\"; this build offers " + usual +
                                      (other == usual ? "" : " and " + other));
}

Selection select_and_initialize(int threads) {
#ifdef THETAFSI_GPU
  const char* usual_loop = "gpu";
#else
  const char* usual_loop = "cpu";
#endif
  constexpr bool has_serial = !std::is_same_v<Space, SmallSpace>;
  Selection selection;
  selection.loop = choose("THETAFSI_LOOP", usual_loop, "gpu") == "gpu" ? Loop::gpu : Loop::cpu;
  selection.backend =
      choose("THETAFSI_SPACE", built_backend, has_serial ? "serial" : built_backend);
  selection.name = find_device();
  if (!Kokkos::is_initialized()) {
    initialize_kokkos(threads);
    std::atexit([] { Kokkos::finalize(); });
  }
  selection.threads =
      selection.backend == "openmp" ? Kokkos::DefaultHostExecutionSpace().concurrency() : 1;
  return selection;
}

}  // namespace

Build build() {
  Build result;
  result.backend = built_backend;
  result.execution_spaces = Space::name();
  if (!std::is_same_v<Space, SmallSpace>) {
    result.execution_spaces += std::string(", ") + SmallSpace::name();
  }
  result.kokkos_version = std::to_string(KOKKOS_VERSION / 10000) + "." +
                          std::to_string(KOKKOS_VERSION / 100 % 100) + "." +
                          std::to_string(KOKKOS_VERSION % 100);
#if defined(THETAFSI_GPU)
  result.doubles_per_vector = 1;
#elif defined(__AVX__)
  result.doubles_per_vector = 4;
#else
  result.doubles_per_vector = 2;
#endif
  return result;
}

const Selection& start(int threads) {
  static const Selection selection = select_and_initialize(threads);
  return selection;
}

ProfileRegion::ProfileRegion(const std::string& name) {
  Kokkos::Profiling::pushRegion(name);
}

ProfileRegion::~ProfileRegion() {
  Kokkos::Profiling::popRegion();
}

}  // namespace thetafsi::device
