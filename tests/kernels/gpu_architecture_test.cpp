#include "kernels/runtime/gpu_architecture.hpp"

#include <gmock/gmock.h>

#include <fstream>

#include "io/files.hpp"
#include "thetafsi/error.hpp"

namespace thetafsi::test {
namespace {

using device::GpuBuild;
using ::testing::AllOf;
using ::testing::EndsWith;
using ::testing::HasSubstr;

GpuBuild default_build(const std::string& architecture) {
  return {architecture, 30401, true, architecture[0] == 's' ? 12040 : 0};
}

GpuBuild own_build(const std::string& architecture, int kokkos_version = 40702) {
  return {architecture, kokkos_version, false, architecture[0] == 's' ? 13000 : 0};
}

/// Empty if the GPU is accepted.
std::string verdict(const GpuBuild& build, const std::string& architecture, int driver = 13000) {
  try {
    device::require_architecture(build, {"Card", architecture, driver});
    return "";
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), Error::Kind::resource);
    return error.what();
  }
}

TEST(GpuArchitecture, NvidiasCodeRunsOnLaterGpusOfItsMajorVersion) {
  for (const char* gpu : {"sm_86", "sm_87", "sm_89"}) {
    EXPECT_EQ(verdict(default_build("sm_86"), gpu), "");
  }
  EXPECT_EQ(verdict(default_build("sm_86"), "sm_80"),
            "this build is for sm_86, but the Card is sm_80; rebuild with `scripts/build cuda "
            "--arch sm_80`");
  EXPECT_THAT(verdict(default_build("sm_75"), "sm_89"),
              EndsWith("is sm_89; rebuild with `scripts/build cuda --arch sm_89`"));
}

TEST(GpuArchitecture, ALaterMajorVersionNeedsKokkos4AndADriverThatReadsThePtx) {
  EXPECT_EQ(verdict(own_build("sm_86"), "sm_120"), "");
  EXPECT_NE(verdict(own_build("sm_86", 30702), "sm_90"), "");
  EXPECT_NE(verdict(own_build("sm_86"), "sm_90", 12080), "");
  EXPECT_NE(verdict(own_build("sm_120"), "sm_90"), "");
}

TEST(GpuArchitecture, TheRefusalNamesTheKokkosAndTheToolkitThatKnowTheGpu) {
  EXPECT_THAT(verdict(default_build("sm_86"), "sm_90"),
              AllOf(HasSubstr("; build a newer Kokkos (3.7.02 or later; this is 3.4.01) with "
                              "-DKokkos_ARCH_HOPPER90=ON"),
                    HasSubstr("Kokkos_ROOT"), EndsWith("--arch sm_90`")));
  EXPECT_THAT(verdict(default_build("sm_86"), "sm_121"),
              AllOf(HasSubstr("CUDA 12.8"), HasSubstr("4.6.01"), HasSubstr("BLACKWELL120=ON")));
  EXPECT_THAT(verdict({"sm_86", 30401, true, 13000}, "sm_90"), HasSubstr("4.7.02 or later"));
  EXPECT_THAT(verdict({"sm_86", 30401, true, 13000}, "sm_70"),
              HasSubstr("install CUDA 12, then rebuild"));
  EXPECT_THAT(verdict(default_build("gfx908"), "gfx1151"),
              HasSubstr("a Kokkos that knows gfx1151"));
}

TEST(GpuArchitecture, AUsersOwnKokkosMustBeRebuiltFirst) {
  EXPECT_THAT(verdict(own_build("sm_89"), "sm_80"),
              HasSubstr("; build Kokkos with -DKokkos_ARCH_AMPERE80=ON"));
}

TEST(GpuArchitecture, AmdsCodeRunsOnlyOnItsOwnArchitecture) {
  EXPECT_EQ(verdict(default_build("gfx908"), "gfx908:sramecc+:xnack-"), "");
  EXPECT_EQ(verdict(default_build("gfx908"), ""), "");
  EXPECT_THAT(verdict(default_build("gfx908"), "gfx906:xnack-"),
              EndsWith("is gfx906; rebuild with `scripts/build hip --arch gfx906`"));
  EXPECT_THAT(verdict(default_build("gfx908"), "gfx90a:sramecc+:xnack-"),
              AllOf(HasSubstr("a newer Kokkos"), HasSubstr("-DKokkos_ARCH_AMD_GFX90A=ON")));
}

TEST(GpuArchitecture, LinuxNamesAmdsGpusWithoutTheRuntime) {
  const TemporaryFolder nodes;
  EXPECT_NO_THROW(
      device::require_any_architecture(default_build("gfx908"), device::amd_gpus_in(nodes.path())));
  int node = 0;
  for (const int version : {0, 90010, 110000}) {
    const std::filesystem::path folder = nodes.path() / std::to_string(node++);
    std::filesystem::create_directory(folder);
    std::ofstream(folder / "properties")
        << "simd_count 416\ngfx_target_version " << version << "\nvendor_id 4098\n";
  }
  const std::vector<device::GpuModel> gpus = device::amd_gpus_in(nodes.path());
  EXPECT_NO_THROW(device::require_any_architecture(own_build("gfx1100"), gpus));
  EXPECT_THAT([&] { device::require_any_architecture(default_build("gfx908"), gpus); },
              ::testing::ThrowsMessage<Error>(EndsWith("--arch gfx90a`")));
}

}  // namespace
}  // namespace thetafsi::test
