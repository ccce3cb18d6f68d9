#include "kernels/runtime/gpu_architecture.hpp"

#include <algorithm>
#include <fstream>
#include <sstream>

#include "thetafsi/error.hpp"

namespace thetafsi::device {
namespace {

struct KokkosArchitecture {
  const char* architecture;
  const char* option;
  /// The first version with that option.
  int kokkos_version;
};

constexpr KokkosArchitecture kokkos_architectures[] = {
    {"sm_60", "PASCAL60", 30401},      {"sm_61", "PASCAL61", 30401},
    {"sm_70", "VOLTA70", 30401},       {"sm_72", "VOLTA72", 30401},
    {"sm_75", "TURING75", 30401},      {"sm_80", "AMPERE80", 30401},
    {"sm_86", "AMPERE86", 30401},      {"sm_87", "AMPERE87", 40700},
    {"sm_89", "ADA89", 40001},         {"sm_90", "HOPPER90", 30702},
    {"sm_100", "BLACKWELL100", 40601}, {"sm_120", "BLACKWELL120", 40601},
    {"gfx906", "AMD_GFX906", 40200},   {"gfx908", "AMD_GFX908", 40200},
    {"gfx90a", "AMD_GFX90A", 40200},   {"gfx940", "AMD_GFX940", 40201},
    {"gfx942", "AMD_GFX942", 40200},   {"gfx1030", "AMD_GFX1030", 40200},
    {"gfx1100", "AMD_GFX1100", 40200}, {"gfx1103", "AMD_GFX1103", 40500},
    {"gfx1201", "AMD_GFX1201", 50000}};

/// As in cmake/GpuArchitecture.cmake.
constexpr const char* default_kokkos_architectures[] = {
    "sm_60", "sm_61", "sm_70", "sm_72", "sm_75", "sm_80", "sm_86", "gfx900", "gfx906", "gfx908"};

/// 86 for sm_86; zero for AMD's.
int capability_of(const std::string& architecture) {
  return architecture.rfind("sm_", 0) == 0 ? std::stoi(architecture.substr(3)) : 0;
}

std::string bare_architecture(const GpuModel& gpu) {
  return gpu.architecture.substr(0, gpu.architecture.find(':'));
}

/// NVIDIA's machine code also runs on later GPUs of the same major version.
bool machine_code_serves(const std::string& built, const std::string& wanted) {
  const int from = capability_of(built);
  const int to = capability_of(wanted);
  return from == 0 ? built == wanted : from / 10 == to / 10 && from <= to;
}

bool can_run(const GpuBuild& build, const GpuModel& gpu) {
  const std::string architecture = bare_architecture(gpu);
  if (machine_code_serves(build.architecture, architecture)) return true;
  // AMD does not promise that the runtime names the architecture.
  if (build.cuda_version == 0) return architecture.rfind("gfx", 0) != 0;
  // A driver as new as the toolkit compiles the PTX for any later GPU, but Kokkos 3 aborts on it.
  return capability_of(build.architecture) < capability_of(architecture) &&
         build.kokkos_version >= 40000 && gpu.driver_cuda_version >= build.cuda_version;
}

std::string kokkos_release(int version) {
  return std::to_string(version / 10000) + "." + std::to_string(version / 100 % 100) + "." +
         std::to_string(100 + version % 100).substr(1);
}

/// What must be installed before a build for `architecture`, as text that ends in "then ".
std::string toolkit_advice(const GpuBuild& build, const std::string& architecture) {
  const int capability = capability_of(architecture);
  if (build.cuda_version >= 13000 && capability < 75) return "install CUDA 12, then ";
  if (build.cuda_version < 12080 && capability >= 100) return "install CUDA 12.8 or later, then ";
  return "";
}

std::string kokkos_advice(const GpuBuild& build, const std::string& architecture) {
  const auto serves = [&](const char* built) { return machine_code_serves(built, architecture); };
  if (build.has_default_kokkos && std::any_of(std::begin(default_kokkos_architectures),
                                              std::end(default_kokkos_architectures), serves)) {
    return "";
  }
  const std::string roots = ", name them in Kokkos_ROOT and KokkosKernels_ROOT, then ";
  const auto nearest =
      std::find_if(std::rbegin(kokkos_architectures), std::rend(kokkos_architectures),
                   [&](const KokkosArchitecture& known) { return serves(known.architecture); });
  if (nearest == std::rend(kokkos_architectures)) {
    return "build a Kokkos that knows " + architecture + ", and Kokkos Kernels" + roots;
  }
  std::string kokkos = "Kokkos";
  if (nearest->kokkos_version > build.kokkos_version) {
    const int for_toolkit = build.cuda_version >= 13000 ? 40702 : 0;
    kokkos = "a newer Kokkos (" + kokkos_release(std::max(nearest->kokkos_version, for_toolkit)) +
             " or later; this is " + kokkos_release(build.kokkos_version) + ")";
  }
  return "build " + kokkos + " with -DKokkos_ARCH_" + nearest->option + "=ON, and Kokkos Kernels" +
         roots;
}

}  // namespace

void require_architecture(const GpuBuild& build, const GpuModel& gpu) {
  if (can_run(build, gpu)) return;
  const std::string wanted = bare_architecture(gpu);
  throw Error(Error::Kind::resource,
              "this build is for " + build.architecture + ", but the " + gpu.name + " is " +
                  wanted + "; " + toolkit_advice(build, wanted) + kokkos_advice(build, wanted) +
                  "rebuild with `scripts/build " + (build.cuda_version > 0 ? "cuda" : "hip") +
                  " --arch " + wanted + "`");
}

void require_any_architecture(const GpuBuild& build, const std::vector<GpuModel>& gpus) {
  const auto is_usable = [&build](const GpuModel& gpu) { return can_run(build, gpu); };
  if (gpus.empty() || std::any_of(gpus.begin(), gpus.end(), is_usable)) return;
  require_architecture(build, gpus.front());
}

std::vector<GpuModel> amd_gpus_in(const std::string& folder) {
  std::vector<GpuModel> gpus;
  for (int node = 0;; ++node) {
    std::ifstream properties(folder + "/" + std::to_string(node) + "/properties");
    if (!properties) return gpus;
    // 90010 stands for gfx90a, and 0 for a CPU.
    int version = 0;
    for (std::string word; properties >> word;) {
      if (word == "gfx_target_version") properties >> version;
    }
    if (version == 0) continue;
    std::ostringstream architecture;
    architecture << "gfx" << version / 10000 << std::hex << version / 100 % 100 << version % 100;
    gpus.push_back({"GPU", architecture.str()});
  }
}

}  // namespace thetafsi::device
