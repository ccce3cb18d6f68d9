#include "kernels/runtime/device.hpp"
#include "support/command.hpp"

namespace thetafsi::test {
namespace {

class Example : public Command, public ::testing::TestWithParam<const char*> {
 public:
  [[nodiscard]] double error_with(const Words& settings) const {
    run_example(GetParam(), settings);
    return difference(Table::expected(GetParam()), probes());
  }
};

TEST_P(Example, MatchesWithDefaultSettings) {
  EXPECT_LT(error_with({}), 1e-3);
}

TEST_P(Example, MatchesCloselyWithATightTolerance) {
  EXPECT_LT(error_with({"coupling.tolerance=1e-9"}), 1e-6);
}

TEST_P(Example, MatchesCloselyWhenMonolithic) {
  EXPECT_LT(error_with({"coupling.scheme=monolithic", "coupling.tolerance=1e-9"}), 1e-6);
}

INSTANTIATE_TEST_SUITE_P(Shipped, Example, ::testing::Values("channel", "tube"),
                         [](const auto& instance) { return instance.param; });

class Channel : public ::testing::Test, public Command {};

TEST_F(Channel, NeedsFewSubIterations) {
  run_example("channel");
  EXPECT_LE(summary_number("/coupling/mean_iterations"), 4.5);
  EXPECT_NEAR(summary_number("/coupling/alpha"), 1363, 1);
}

TEST_F(Channel, MatchesWhenForcedMatrixFree) {
  run_example("channel", {"solver.preconditioner=matrix-free"});
  EXPECT_LT(difference(Table::expected("channel"), probes()), 1e-3);
  EXPECT_THAT(text("out/summary.json"), ::testing::Not(::testing::HasSubstr("factorisation")));
}

TEST_F(Channel, MatchesWithAPoorAlpha) {
  for (const char* alpha : {"coupling.alpha=100", "coupling.alpha=1e5"}) {
    run_example("channel", {alpha});
    EXPECT_LT(difference(Table::expected("channel"), probes()), 2e-3) << alpha;
  }
}

class Bifurcation : public ::testing::Test, public Command {};

TEST_F(Bifurcation, KeepsItsMassAndFillsItsWall) {
  // The sudden inflow swells the wall until its pulse has come back from the outlets.
  run_example("bifurcation", {"time.end=0.004"});
  const Table flows = probes();
  const std::size_t last = flows.rows() - 1;
  double lost = 0;
  for (const char* name : {"q_in", "q_left", "q_right", "q_wall"}) lost += flows[name][last];
  EXPECT_LT(std::abs(lost), 1e-3 * -flows["q_in"][last]);
  // Without the wall's share, the balance would not close.
  EXPECT_GT(flows["q_wall"][last], 1e-2 * -flows["q_in"][last]);
}

class Tube : public ::testing::Test, public Command {};

TEST_F(Tube, GivesTheSameAnswerAndCountsInSIUnits) {
  const Words counts{"/coupling/mean_iterations", "/fluid/mean_iterations",
                     "/solid/mean_iterations"};
  run_example("tube");
  std::vector<double> in_cgs;
  for (const std::string& count : counts) in_cgs.push_back(summary_number(count));

  run_example("tube", {"mesh.scale=0.01", "fluid.density=1000", "fluid.viscosity=0.003",
                       "solid.density=1200", "solid.young_modulus=3e5",
                       "boundary[0].value=t <= 0.003 ? 666.5 * (1 - cos(2 * pi * t / 0.003)) : 0",
                       "probe[0].at=[0.0055, 0, 0.025]", "probe[1].at=[0, 0, 0.025]"});
  Table converted = probes();
  const std::map<char, double> to_cgs{{'t', 1}, {'w', 100}, {'p', 10}, {'q', 1e6}};
  for (auto& [name, values] : converted.columns) {
    for (double& value : values) value *= to_cgs.at(name.front());
  }
  EXPECT_LT(difference(Table::expected("tube"), converted), 1e-3);
  for (std::size_t k = 0; k < counts.size(); ++k) {
    EXPECT_NEAR(summary_number(counts[k]) / in_cgs[k], 1, 0.05) << counts[k];
  }
}

TEST_F(Tube, KrylovCountsHoldOnAFinerMesh) {
  run_example("tube", {"time.end=0.001"});
  const double fluid = summary_number("/fluid/mean_iterations");
  const double solid = summary_number("/solid/mean_iterations");
  run_example("tube", {"time.end=0.001", "mesh.file=" + source("meshes/tube.geo"),
                       "mesh.parameters={ h = 0.1 }"});
  EXPECT_NEAR(summary_number("/unknowns"), 144'000, 10'000);
  EXPECT_LT(summary_number("/fluid/mean_iterations"), 1.3 * fluid);
  EXPECT_LT(summary_number("/solid/mean_iterations"), 1.3 * solid);
}

TEST_F(Tube, RepeatsItsBits) {
  if (device::start().loop == device::Loop::gpu) GTEST_SKIP() << "the GPU loop scatters atomically";
  run_example("tube", {"time.end=0.001"});
  const std::string first = text("out/probes.csv");
  run_example("tube", {"time.end=0.001"});
  EXPECT_EQ(text("out/probes.csv"), first);
}

TEST_F(Tube, ThreadsYieldQuicklyUnlessTheUserSaysOtherwise) {
  const auto settings = [this](const char* variable) {
    return call({"--version"}, {"OMP_DISPLAY_ENV=verbose", variable}).error;
  };
  if (settings("A=1").find("GOMP_SPINCOUNT") == std::string::npos) GTEST_SKIP() << "not libgomp";
  EXPECT_THAT(settings("A=1"), ::testing::HasSubstr("GOMP_SPINCOUNT = '700'"));
  EXPECT_THAT(settings("GOMP_SPINCOUNT=5"), ::testing::HasSubstr("GOMP_SPINCOUNT = '5'"));
  EXPECT_THAT(settings("OMP_WAIT_POLICY=passive"), ::testing::HasSubstr("GOMP_SPINCOUNT = '0'"));
}

// Gmsh sets OpenMP to one thread, and that must not last.
TEST_F(Tube, UsesTheThreadsThatItIsGiven) {
  if (device::start().backend != "openmp") GTEST_SKIP() << "this backend has no threads to choose";
  run_example("tube", {"time.end=1e-4", "mesh.file=" + source("meshes/tube.geo")},
              {"OMP_NUM_THREADS=3"});
  EXPECT_EQ(summary_number("/threads"), 3);
  EXPECT_THAT(
      call({"run", source("examples/tube.toml"), "--set", "time.end=1e-4", "--threads", "1"}).out,
      ::testing::HasSubstr("on 1 thread"));
}

}  // namespace
}  // namespace thetafsi::test
