#include "kernels/runtime/gpu.hpp"

#include <cstdlib>

#include "kernels/runtime/device.hpp"
#include "kernels/runtime/gpu_architecture.hpp"
#include "kernels/runtime/gpu_choice.hpp"
#include "kernels/runtime/spaces.hpp"
#include "thetafsi/error.hpp"

namespace thetafsi::device {

#ifdef THETAFSI_GPU

// cmake/Kokkos.cmake passes a bare word, because nvcc_wrapper may lose quotes.
#define THETAFSI_QUOTED(word) #word
#define THETAFSI_TEXT_OF(macro) THETAFSI_QUOTED(macro)

std::string gpu_architecture() {
  return THETAFSI_TEXT_OF(THETAFSI_GPU_ARCH);
}

namespace {

GpuBuild gpu_build() {
  GpuBuild built;
  built.architecture = gpu_architecture();
  built.kokkos_version = KOKKOS_VERSION;
  built.has_default_kokkos = THETAFSI_DEFAULT_KOKKOS != 0;
#ifdef KOKKOS_ENABLE_CUDA
  built.cuda_version = CUDART_VERSION;
#endif
  return built;
}

#ifdef KOKKOS_ENABLE_CUDA
#define THETAFSI_RUNTIME(name) cuda##name
using GpuProperties = cudaDeviceProp;
constexpr const char* gpu_maker = "NVIDIA";

void require_runtime_to_start() {}

GpuModel model_of(const GpuProperties& properties) {
  GpuModel model{properties.name, "sm_" + std::to_string(10 * properties.major + properties.minor)};
  cudaDriverGetVersion(&model.driver_cuda_version);
  return model;
}
#else
#define THETAFSI_RUNTIME(name) hip##name
using GpuProperties = hipDeviceProp_t;
constexpr const char* gpu_maker = "AMD";

/// Before ROCm 6, the runtime's first call aborts if no GPU can run the kernels. So Linux is asked.
void require_runtime_to_start() {
  if (HIP_VERSION_MAJOR >= 6 || std::getenv("HSA_OVERRIDE_GFX_VERSION") != nullptr) return;
  require_any_architecture(gpu_build(), amd_gpus_in("/sys/class/kfd/kfd/topology/nodes"));
}

GpuModel model_of(const GpuProperties& properties) {
  return {properties.name, properties.gcnArchName};
}
#endif

void require_answer(THETAFSI_RUNTIME(Error_t) status) {
  if (status == THETAFSI_RUNTIME(Success)) return;
  throw Error(Error::Kind::resource, std::string("this build needs an ") + gpu_maker +
                                         " GPU with a working driver, and none was found (" +
                                         THETAFSI_RUNTIME(GetErrorString)(status) + ")");
}

GpuProperties properties_of(int id) {
  GpuProperties properties{};
  require_answer(THETAFSI_RUNTIME(GetDeviceProperties)(&properties, id));
  return properties;
}

int current_gpu() {
  int id = 0;
  require_answer(THETAFSI_RUNTIME(GetDevice)(&id));
  return id;
}

}  // namespace

std::string choose_gpu() {
  if (Kokkos::is_initialized()) return properties_of(current_gpu()).name;
  require_runtime_to_start();
  int count = 0;
  require_answer(THETAFSI_RUNTIME(GetDeviceCount)(&count));
  if (count == 0) require_answer(THETAFSI_RUNTIME(ErrorNoDevice));
  const int id = chosen_gpu(count, [](const char* name) { return std::getenv(name); });
  const GpuModel model = model_of(properties_of(id));
  require_architecture(gpu_build(), model);
  if (count > 1) {
    // Each version of Kokkos has rules of its own, but all obey this.
    unsetenv("KOKKOS_VISIBLE_DEVICES");
    setenv("KOKKOS_DEVICE_ID", std::to_string(id).c_str(), 1);
  }
  return model.name;
}

std::optional<GpuMemory> gpu_memory() {
  start();
  std::size_t free_bytes = 0;
  std::size_t total_bytes = 0;
  require_answer(THETAFSI_RUNTIME(MemGetInfo)(&free_bytes, &total_bytes));
  return GpuMemory{static_cast<double>(free_bytes >> 20U), static_cast<double>(total_bytes >> 20U),
                   properties_of(current_gpu()).integrated != 0};
}

#else

std::string gpu_architecture() {
  return "";
}

std::optional<GpuMemory> gpu_memory() {
  return std::nullopt;
}

#endif

}  // namespace thetafsi::device
