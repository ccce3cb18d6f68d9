// What a GPU needs of the solver, checked on any backend; and that each check can fail.

#include <gmock/gmock.h>

#include <cstdlib>

#include "io/files.hpp"
#include "kernels/algebra/sparse_matrix.hpp"
#include "kernels/algebra/vector.hpp"
#include "kernels/runtime/device.hpp"
#include "kernels/runtime/gpu.hpp"
#include "ranks/launcher.hpp"
#include "residency/watch.hpp"
#include "simulation/run.hpp"

namespace thetafsi::test {
namespace {

using Settings = std::vector<std::string>;

struct StepCost {
  double launches;
  double syncs;
  /// With other ranks. Each takes a wait, and may put two launches around itself.
  double communications;
  /// Its messages then take two copies in place of that wait.
  bool is_staged;

  void expect_within(double most_launches, double most_syncs) const {
    EXPECT_LE(launches, most_launches + 2 * communications);
    EXPECT_LE(syncs, most_syncs + (is_staged ? 2 : 1) * communications);
  }
};

/// Whether messages go through the host, as with an MPI that cannot read a GPU's memory.
bool stages_messages() {
  Array<double> number("Residency::number", 1);
  take_activity();
  launched_ranks().sum_each(Span<double>(number));
  const bool is_staged = take_activity().copied_bytes > 0;
  // Or a needless copy would earn itself the wider limits.
  const bool may_stage =
      !device::gpu_architecture().empty() || std::getenv("THETAFSI_MPI_BUFFERS") != nullptr;
  EXPECT_TRUE(may_stage || !is_staged);
  return is_staged;
}

/// A staged buffer is copied down and up. At a front of the factors, it is twice as long as the
/// message, and is staged for the receipt too.
double most_staged_bytes(const Traffic& before, const Traffic& after) {
  return 8 * (after.bytes - before.bytes) + 2 * (after.reduced_bytes - before.reduced_bytes);
}

class Residency : public ::testing::Test {
 public:
  Residency() {
    setenv("THETAFSI_LOOP", "gpu", 1);
    start_watching();
    is_staged_ = launched_ranks().are_several() && stages_messages();
    take_activity();
    GTEST_FLAG_SET(death_test_style, "threadsafe");
  }

  [[nodiscard]] std::unique_ptr<thetafsi::Run> start(const std::string& example,
                                                     const Settings& settings) const {
    std::string first_ranks_folder = folder_.path();
    launched_ranks().broadcast(first_ranks_folder);
    return std::make_unique<thetafsi::Run>(
        load_case(THETAFSI_SOURCE "/examples/" + example + ".toml", settings),
        Simulation::Options{first_ranks_folder, true}, PrestressProgress(), std::nullopt,
        launched_ranks());
  }

  /// The probes' values, and each opening's flow and pressure.
  static std::size_t recorded_numbers(const thetafsi::Run& run) {
    return run.checked().probes.columns.size() + 2 * run.checked().openings.size();
  }

  /// Exactly so many numbers, and the messages since `before` if those are staged.
  void expect_copied(const Activity& activity, std::size_t numbers, const Traffic& before) const {
    const double staged = is_staged_ ? most_staged_bytes(before, launched_ranks().traffic()) : 0;
    EXPECT_GE(activity.copied_bytes, sizeof(double) * numbers);
    EXPECT_LE(activity.copied_bytes, sizeof(double) * numbers + staged);
  }

  /// After warm-up, steps may copy the recorded numbers, and each outlet's flow for its circuit.
  /// Returns the means for a step.
  StepCost expect_resident(const std::string& example, Settings settings,
                           std::size_t outlets = 0) const {
    constexpr int steps = 10;
    settings.emplace_back("output.every=0");
    const auto run = start(example, settings);
    for (int k = 0; k < steps; ++k) run->step();
    EXPECT_THAT(take_activity().unlabelled, ::testing::IsEmpty());
    const Traffic before = launched_ranks().traffic();
    for (int k = 0; k < steps; ++k) run->step();
    const Traffic after = launched_ranks().traffic();
    const double communications =
        after.exchanges + after.reductions - before.exchanges - before.reductions;
    const Activity activity = take_activity();
    EXPECT_THAT(activity.unlabelled, ::testing::IsEmpty());
    EXPECT_EQ(activity.allocations, 0);
    const std::size_t numbers = recorded_numbers(*run) + outlets;
    expect_copied(activity, steps * numbers, before);
    std::cout << example << ", per step: " << activity.launches / steps << " launches, "
              << activity.syncs / steps << " syncs, " << activity.copied_bytes / steps
              << " bytes copied\n";
    return {1.0 * activity.launches / steps, 1.0 * activity.syncs / steps, communications / steps,
            is_staged_};
  }

  /// Page protection needs host memory, and threads: on one, Kokkos Kernels multiplies without a
  /// kernel launch.
  static bool can_protect() { return device::start().threads > 1; }

  /// Every kind of data, the fields and a line probe, so that all code that handles Views runs.
  const Settings everything{
      "time.end=1e-4",
      "coupling.tolerance=0.3",
      "solid.body_force=[0, 'x * t']",
      "boundary[3].type=displacement",
      "boundary[3].value=[0, 'y * t']",
      "probe=[{ name = 'line', field = 'velocity', from = [0, 0], to = [5, 0.6] }]"};

  /// With the three nonlinear models.
  static Settings nonlinear(Settings settings) {
    settings.insert(settings.end(), {"fluid.model=navier-stokes", "fluid.moving_domain=true",
                                     "solid.model=st-venant-kirchhoff"});
    return settings;
  }

  /// The wall is then factorised, with the fluid's added mass.
  static Settings with_long_steps(Settings settings, int steps = 100) {
    settings.insert(settings.end(), {"boundary[0].value=10 * t", "time.step=2e-3",
                                     "time.end=" + std::to_string(2e-3 * steps)});
    return settings;
  }

  /// Layers, fibres, prestress, shear thinning and a coronary outlet.
  const std::string real_artery = "../tests/fixtures/walls/artery";

  /// A flow that crosses several nodes in a step.
  const Settings jet{std::string("mesh.file=") + THETAFSI_SOURCE + "/meshes/channel.geo",
                     "mesh.parameters={ r = 0.3 }",
                     "boundary[0].type=velocity",
                     "boundary[0].value=['300 * (1 - 4 * y^2)', 0]",
                     "fluid.initial_velocity=['300 * (1 - 4 * y^2)', 0]",
                     "time.step=2e-3",
                     "time.end=0.1",
                     "coupling.tolerance=1e-2"};

  /// Curved cells, and the conditions and probes of a vessel.
  const Settings vessel{std::string("mesh.file=") + THETAFSI_SOURCE + "/meshes/tube.geo",
                        "mesh.parameters={ h = 0.3, order = 2 }", "coupling.tolerance=0.1",
                        R"(boundary=[
        { on = 'inlet', type = 'flow_rate', value = '1e3 * t', profile = 'womersley', period = 1 },
        { on = 'outlet', type = 'resistance', resistance = 100 },
        { on = 'wall_ends', type = 'support', stiffness = 1e7, damping = 1e3 }])",
                        R"(probe=[
        { name = 'force', field = 'force', on = 'interface' },
        { name = 'shear', field = 'wall_shear_stress', on = 'interface' },
        { name = 'pressure', field = 'mean_pressure', on = 'outlet' }])"};

 private:
  TemporaryFolder folder_;
  bool is_staged_ = false;
};

TEST_F(Residency, TubeStepsStayOnTheDevice) {
  expect_resident("tube", {}).expect_within(560, 60);
}

TEST_F(Residency, BifurcationStepsStayOnTheDevice) {
  expect_resident("bifurcation", nonlinear({}), 2).expect_within(1000, 80);
}

TEST_F(Residency, MonolithicStepsStayOnTheDevice) {
  expect_resident("tube", {"coupling.scheme=monolithic"});
}

TEST_F(Residency, DataThatVariesInSpaceStaysOnTheDevice) {
  expect_resident("channel", {"boundary[0].type=velocity", "boundary[0].value=['1 - 4 * y^2', 0]",
                              "solid.body_force=[0, 'x * t']", "coupling.criterion=increment",
                              "coupling.tolerance=1e-2"});
}

TEST_F(Residency, VesselStepsStayOnTheDevice) {
  expect_resident("tube", vessel, 1);
}

TEST_F(Residency, HeartbeatStepsStayOnTheDevice) {
  expect_resident("tube", with_long_steps(nonlinear(vessel)), 1);
}

TEST_F(Residency, RealWallStepsStayOnTheDevice) {
  expect_resident(real_artery, {"time.step=2e-3", "time.end=0.1", "boundary[0].value=t"}, 1);
}

TEST_F(Residency, NonlinearStepsStayOnTheDevice) {
  expect_resident("channel", nonlinear(jet));
}

TEST_F(Residency, AdaptiveStepsStayOnTheDeviceAndKeepTheirPreconditioners) {
  const auto run = start("channel", {jet[0], jet[1], "time.adaptive=true", "time.tolerance=1e-2",
                                     "coupling.tolerance=1e-2", "time.end=6e-3", "output.every=0"});
  int changes = 0;
  int set_ups = 0;
  for (double size = 0; !run->method().finished(); size = run->method().last().step.size) {
    take_activity();
    const Traffic before = launched_ranks().traffic();
    run->step();
    const Activity activity = take_activity();
    changes += run->method().last().step.size != size ? 1 : 0;
    set_ups += activity.allocations > 0 ? 1 : 0;
    if (activity.allocations > 0 || run->method().finished()) continue;
    expect_copied(activity, recorded_numbers(*run), before);
  }
  EXPECT_LE(set_ups, 5);
  EXPECT_GT(changes, 5);
}

TEST_F(Residency, CorrectionsBetweenBeatsStayOnTheDevice) {
  const auto run =
      start("../tests/fixtures/heartbeat/branches",
            {"time.step=0.08", "heartbeat.tolerance=1e-8", "solver.preconditioner=matrix-free"});
  for (int k = 0; k < 5; ++k) run->step();
  take_activity();
  constexpr int steps = 20;
  for (int k = 0; k < steps; ++k) run->step();
  const Activity activity = take_activity();
  EXPECT_EQ(run->heartbeat()->outcome().beats.size(), 2U);
  EXPECT_EQ(activity.allocations, 0);
  // Each of the two corrections sends the three outlets' resistances, in both precisions.
  EXPECT_EQ(activity.copied_bytes, steps * sizeof(double) * (recorded_numbers(*run) + 3) +
                                       6 * (sizeof(double) + sizeof(float)));
}

TEST_F(Residency, CountsCatchPlantedFaults) {
  const Array<double> field("planted", 1000);
  EXPECT_EQ(take_activity().allocations, 1);
  download(field);
  EXPECT_EQ(take_activity().copied_bytes, 8000U);
  launch_unlabelled_kernel();
  EXPECT_EQ(take_activity().unlabelled.size(), 1U);
  allocate_unlabelled_view();
  EXPECT_EQ(take_activity().unlabelled.size(), 1U);
}

TEST_F(Residency, OperationsShareALaunchAndResultsAWait) {
  const Array<double> x("x", 100'000);
  const Space space(x.size());
  const double warm_up = space.dot(x, x);
  take_activity();
  fill(x, 1);
  const Deferred first = space.dot(x, x);
  scale(2, x, x);
  const Deferred second = space.dot(x, x);
  EXPECT_EQ(double(warm_up + first + second), 500'000);
  const Activity activity = take_activity();
  EXPECT_EQ(activity.launches, 1);
  EXPECT_EQ(activity.syncs, 1);
}

// Only so large a product goes to Kokkos Kernels, which could set up a vendor's library for it.
TEST_F(Residency, ALargeSparseProductAllocatesNothing) {
  constexpr int size = 100'000;
  constexpr int band = 41;
  CompressedRows rows;
  rows.columns = size;
  for (int row = 0; row < size; ++row) {
    for (int k = 0; k < band; ++k) {
      rows.indices.push_back((row + k) % size);
      rows.values.push_back(k);
    }
    rows.starts.push_back(length(rows.indices));
  }
  const SparseMatrix<float> matrix("banded", rows);
  const Array<float> x("x", size);
  const Array<float> y("y", size);
  fill(x, 2);
  take_activity();
  matrix.apply(x, y);
  const Activity activity = take_activity();
  EXPECT_EQ(activity.allocations, 0);
  EXPECT_EQ(activity.syncs, 0);
  EXPECT_LE(activity.launches, 1);
  EXPECT_EQ(download(y), std::vector<float>(size, band * (band - 1)));
}

TEST(Lifetime, NothingOutlivesTheKokkosOfACallingProgram) {
  setenv("THETAFSI_LOOP", "gpu", 1);
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto work = [] {
    const Array<double> x("x", 1000);
    fill(x, 2);
    std::cerr << double(Space(x.size()).dot(x, x));
  };
  EXPECT_EXIT((with_own_kokkos(work), std::exit(0)), ::testing::ExitedWithCode(0), "^4000$");
}

TEST_F(Residency, WholeCasesRunWithViewsProtected) {
  if (!can_protect()) GTEST_SKIP() << "needs OpenMP with several threads";
  const auto run_all = [this] {
    protect_views();
    Settings monolithic = everything;
    monolithic.emplace_back("coupling.scheme=monolithic");
    Settings short_vessel = vessel;
    short_vessel.emplace_back("time.end=1e-4");
    Settings short_jet = nonlinear(jet);
    short_jet.insert(short_jet.end(),
                     {"time.adaptive=true", "time.min_step=2e-3", "time.end=8e-3", "output.every=4",
                      "fluid.body_force=[0, 'x * t']", "time.tolerance=0.5"});
    for (const auto& [example, settings] : std::vector<std::pair<std::string, Settings>>{
             {"tube", {"time.end=2e-4", "coupling.tolerance=0.1"}},
             {"tube", short_vessel},
             {"tube", with_long_steps(nonlinear(vessel), 1)},
             {real_artery,
              {"time.end=5e-3", "output.every=1", "coupling.tolerance=0.1",
               "solid.imaged_pressure=1e4"}},
             {"channel", short_jet},
             {"channel", everything},
             {"channel", monolithic}}) {
      for (const auto run = start(example, settings); !run->method().finished();) run->step();
    }
  };
  EXPECT_EXIT((run_all(), std::exit(0)), ::testing::ExitedWithCode(0), "");
}

TEST_F(Residency, ProtectionCatchesAPlantedHostAccess) {
  if (!can_protect()) GTEST_SKIP() << "needs OpenMP with several threads";
  const Array<double> field("planted", 100'000);
  const volatile double* middle = field.data() + 50'000;
  EXPECT_EQ(+*middle, 0);
  EXPECT_DEATH((protect_views(), std::cout << *middle), "");
  EXPECT_DEATH((protect_views(), fill(field, 1), device::fence(), std::cout << *middle), "");
  // At an ordinary exit, the leak checker would read the View, which is still protected.
  EXPECT_EXIT((protect_views(), fill(field, 1), device::fence(), std::_Exit(0)),
              ::testing::ExitedWithCode(0), "");
}

#ifdef __SANITIZE_ADDRESS__
TEST_F(Residency, SanitizersCatchPlantedFaults) {
  const Array<double> field("planted", 1000);
  const Array<double> listed("listed", 2);
  EXPECT_DEATH(
      (gather_nodes(2, Array<int>("nodes", std::vector{500}), field, listed), device::fence()),
      "bounds");
  EXPECT_DEATH((fill(Span<double>(field.data(), 2000), 0), device::fence()), "AddressSanitizer");
  const volatile int largest = std::numeric_limits<int>::max();
  EXPECT_DEATH(std::cout << largest + 1, "signed integer overflow");
}
#endif

}  // namespace
}  // namespace thetafsi::test
