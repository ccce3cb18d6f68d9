#include "simulation/memory.hpp"

#include <gmock/gmock.h>
#include <unistd.h>

#include <fstream>

#include "fem/assembly.hpp"
#include "kernels/runtime/device.hpp"
#include "precond/added_mass.hpp"
#include "simulation/memory_estimate.hpp"
#include "simulation/run.hpp"
#include "support/command.hpp"
#include "support/resource_limit.hpp"
#include "verify/boxes.hpp"
#include "verify/studies.hpp"

namespace thetafsi::test {
namespace {

using ::testing::AllOf;
using ::testing::EndsWith;
using ::testing::HasSubstr;

constexpr double plenty_mb = 1e6;

std::shared_ptr<const CheckedCase> example(const std::string& name, const Words& settings = {}) {
  return load_case(source("examples/" + name + ".toml"), settings);
}

/// So long that the wall is factorised.
const Words long_step{"time.step=4e-3", "time.end=4e-3"};

Capacity with_gpu(double free_mb, double total_mb, double host_mb = plenty_mb) {
  return {host_mb, device::GpuMemory{free_mb, total_mb}};
}

/// Of a Run, which must leave no trace. Empty if it starts.
std::string refusal(const std::shared_ptr<const CheckedCase>& checked, const Capacity& capacity) {
  const TemporaryFolder folder;
  Simulation::Options options;
  options.output = folder.path() / "out";
  try {
    const Run run(checked, options, {}, capacity);
    return "";
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), Error::Kind::resource);
    EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
    return error.what();
  }
}

TEST(Memory, ACaseThatCannotFitIsRefusedBeforeItsSetUp) {
  const std::string backend = device::start().backend;
  if (backend == "cuda" || backend == "hip") GTEST_SKIP() << "the fields are not on the host";
  const Mesh million_unknowns = structured_box({5, 250, 0.5, 250, 0.1, 250});
  rlim_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  const ResourceLimit limit(RLIMIT_AS, pages * getpagesize() + 500'000'000);
  EXPECT_THAT([&] { run_to_end(channel_case(), million_unknowns); },
              ::testing::ThrowsMessage<Error>(HasSubstr("use a coarser mesh")));
}

TEST(Memory, ARunThatDoesNotFitTheGpuIsToldWhatWouldHelp) {
  const auto tube = example("tube");
  EXPECT_EQ(refusal(tube, with_gpu(1000, 24000)), "");
  EXPECT_THAT(refusal(tube, with_gpu(10, 24000)),
              AllOf(HasSubstr("of the GPU's memory for its 27218 unknowns"),
                    EndsWith("10 of its 24000 MB are free; use a coarser mesh, or end the other "
                             "programs on the GPU")));
  EXPECT_THAT(refusal(example("tube", long_step), with_gpu(10, 12)),
              EndsWith("\"matrix-free\", or a larger GPU or a CPU build"));
}

TEST(Memory, AdaptiveStepsNeedTheFactorsOfTheirLongest) {
  const auto needs = [](const std::string& first, const std::string& longest) {
    const auto tube = example("tube", {"time.adaptive=true", "time.min_step=1e-6",
                                       "time.step=" + first, "time.max_step=" + longest});
    const GpuFootprint gpu = expected_gpu_footprint(tube->problem);
    return std::vector{expected_memory_mb(tube->problem), gpu.device_mb, gpu.host_mb};
  };
  EXPECT_EQ(needs("1e-4", "4e-3"), needs("4e-3", "4e-3"));
  EXPECT_THAT(needs("1e-4", "4e-3"), ::testing::Pointwise(::testing::Gt(), needs("1e-4", "1e-4")));
}

TEST(Memory, AGpuRunMustFitTheHostToo) {
  const auto flat = example("channel");
  // Only a CPU factorises a 2D case, so only there does it help to do without.
  EXPECT_THAT(refusal(flat, with_gpu(24000, 24000, 10)),
              AllOf(HasSubstr("the host's memory"), EndsWith("use a coarser mesh")));
  EXPECT_THAT(refusal(flat, {10, {}}), EndsWith("\"matrix-free\""));

  Capacity enough_for_each = with_gpu(500, 500, 500);
  EXPECT_EQ(refusal(flat, enough_for_each), "");
  enough_for_each.gpu = device::GpuMemory{500, 500, /*is_the_hosts=*/true};
  EXPECT_THAT(refusal(flat, enough_for_each), HasSubstr("shares with the host"));
}

TEST(Memory, TheFirstRankMustHoldAllFactorsOfAPlaneCase) {
  const auto refusal_of_first = [](const std::shared_ptr<const CheckedCase>& checked) {
    Capacity capacity{plenty_mb, {}};
    capacity.ranks = 8;
    capacity.undivided_host_mb = 0.99 * expected_memory_mb(checked->problem);
    return refusal(checked, capacity);
  };
  EXPECT_THAT(refusal_of_first(example("channel")), HasSubstr("on the first rank"));
  EXPECT_EQ(refusal_of_first(example("channel", {"solver.preconditioner=matrix-free"})), "");
}

TEST(Memory, TheGpusRefusalComesBeforeAnyAllocation) {
  const auto large =
      std::make_shared<CheckedCase>(channel_case(), structured_box({5, 250, 0.5, 125, 0.1, 125}));
  device::start();
  rlim_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  // Far less than the set-up would take.
  const ResourceLimit limit(RLIMIT_AS, pages * getpagesize() + 40'000'000);
  EXPECT_THAT(refusal(large, with_gpu(400, 400)), HasSubstr("of the GPU's memory"));
}

TEST(Memory, TheEntriesOfTheWallsMatrixAreCountedWithoutIt) {
  for (const auto& checked : {example("channel"), example("tube"), example("tube", long_step)}) {
    const Problem& problem = checked->problem;
    const auto of_wall =
        static_cast<double>(quadratic_pattern(problem.domain.regions.solid, false).nonZeros());
    if (!uses_added_mass(problem)) {
      EXPECT_EQ(wall_matrix_entries(problem), of_wall);
      continue;
    }
    const double whole =
        of_wall + static_cast<double>(AddedMass(problem, 1).border(2e-3).nonZeros());
    EXPECT_GE(wall_matrix_entries(problem), whole);
    EXPECT_LE(wall_matrix_entries(problem), 1.1 * whole);
  }
}

TEST(Memory, AWallWhoseMatrixOutgrowsItsIndicesIsRefusedIfItNeedsThatMatrix) {
  const Capacity short_indices{plenty_mb, {}, 1e6};
  EXPECT_EQ(refusal(example("tube"), short_indices), "");
  EXPECT_THAT(refusal(example("tube", long_step), short_indices),
              AllOf(HasSubstr("32-bit"), EndsWith("\"matrix-free\"")));
  EXPECT_THAT(refusal(example("tube", {"solid.poisson_ratio=0.499"}), short_indices),
              EndsWith("use a coarser mesh in the wall"));
}

TEST(Memory, TheDevicesEstimateIsNearThePeakOfTheViews) {
  const std::filesystem::path tool =
      std::filesystem::read_symlink("/proc/self/exe").replace_filename("libthetafsi_peak_views.so");
  const Words nonlinear{"time.end=1e-4", "fluid.model=navier-stokes", "fluid.moving_domain=true",
                        "solid.model=neo-hookean"};
  for (const Words& settings : {Words{"time.end=1e-4"}, long_step, nonlinear}) {
    Words arguments{"run", source("examples/tube.toml"), "--quiet"};
    for (const std::string& setting : settings) arguments.push_back("--set=" + setting);
    const std::string out =
        Command()
            .call(arguments, {"THETAFSI_LOOP=gpu", "KOKKOS_PROFILE_LIBRARY=" + tool.string()})
            .out;
    const std::string label = "peak of Views: ";
    ASSERT_THAT(out, HasSubstr(label));
    const double peak = std::stod(out.substr(out.find(label) + label.size()));
    EXPECT_NEAR(expected_gpu_footprint(example("tube", settings)->problem).device_mb, peak,
                0.15 * peak)
        << settings.back();
  }
}

}  // namespace
}  // namespace thetafsi::test
