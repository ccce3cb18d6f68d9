#include <csignal>
#include <nlohmann/json.hpp>
#include <thread>

#include "support/command.hpp"
#include "support/resource_limit.hpp"

namespace thetafsi::test {
namespace {

namespace fs = std::filesystem;
using ::testing::HasSubstr;
using ::testing::Not;

class Restart : public ::testing::Test, public Command {
 public:
  Restart() {
    fs::copy(source("tests/fixtures/format-1"), path("vessel"), fs::copy_options::recursive);
  }

  /// On one thread, where also the GPU loop repeats its bits. Words with "=" are settings.
  [[nodiscard]] Words run_into(const std::string& folder, const Words& words = {}) const {
    Words arguments{"run", "vessel/vessel.toml", "--out", folder, "--threads", "1"};
    for (const std::string& word : words) {
      if (word.find('=') != std::string::npos) arguments.emplace_back("--set");
      arguments.push_back(word);
    }
    return arguments;
  }

  void expect_success(const std::string& folder, const Words& words = {}) const {
    const Outcome outcome = call(run_into(folder, words));
    ASSERT_EQ(outcome.status, 0) << outcome.error;
  }

  void expect_same(const Words& files) const {
    for (const std::string& file : files)
      EXPECT_EQ(text("out/" + file), text("whole/" + file)) << file;
  }

  void wait_for_rows(std::uintmax_t bytes) const {
    std::error_code missing;
    for (int k = 0; k < 60'000; ++k) {
      if (fs::file_size(path("out/probes.csv"), missing) > bytes && !missing) return;
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    FAIL() << "the run does not get on";
  }
};

Words operator+(Words words, const Words& more) {
  words.insert(words.end(), more.begin(), more.end());
  return words;
}

TEST_F(Restart, ToALaterEndRepeatsTheBitsOfEveryMethod) {
  for (const Words& method : std::vector<Words>{{},
                                                {"solver.preconditioner=matrix-free"},
                                                {"coupling.scheme=monolithic"},
                                                {"coupling.scheme=loose"},
                                                {"coupling.criterion=increment"}}) {
    const Words settings =
        method + Words{"coupling.tolerance=1e-4", "output.every=5", "--overwrite"};
    expect_success("whole", settings);
    // The first end is in the damped start, and the second cuts a step short.
    expect_success("out", settings + Words{"time.end=0.01"});
    const Words resuming(settings.begin(), settings.end() - 1);
    expect_success("out", resuming + Words{"time.end=0.063", "output.every=0", "--resume"});
    expect_success("out", resuming + Words{"--resume"});
    expect_same({"probes.csv", "history.csv"});
    EXPECT_EQ(fs::file_size(path("out/fields/wall_000010.vtu")),
              fs::file_size(path("whole/fields/wall_000010.vtu")));
    EXPECT_EQ(summary()["coupling"], nlohmann::json::parse(text("whole/summary.json"))["coupling"]);
  }
}

TEST_F(Restart, AnArteryWithAFactorizedWallRepeatsItsBits) {
  const auto run = [this](const std::string& folder, const Words& more) {
    const Outcome outcome = call(
        Words{"run", source("tests/fixtures/layers/tube.toml"), "--out", folder, "--threads", "1"} +
        more);
    ASSERT_EQ(outcome.status, 0) << outcome.error;
  };
  run("whole", {"--set", "time.end=0.06"});
  run("out", {"--set", "time.end=0.03"});
  run("out", {"--set", "time.end=0.06", "--resume"});
  EXPECT_THAT(text("out/summary.json"), HasSubstr("added mass"));
  expect_same({"probes.csv", "history.csv"});
}

TEST_F(Restart, NonlinearAndAdaptiveRunsRepeatTheirBits) {
  const Words nonlinear{"fluid.model=navier-stokes", "solid.model=st-venant-kirchhoff",
                        "fluid.moving_domain=true", "coupling.tolerance=1e-4",
                        "output.interval=0.02"};
  const Words adaptive{"time.adaptive=true", "time.max_step=0.02", "time.tolerance=1e-2"};
  const Words matrix_free{"solver.preconditioner=matrix-free"};
  for (const Words& settings :
       {nonlinear, nonlinear + matrix_free, nonlinear + Words{"coupling.scheme=monolithic"},
        nonlinear + adaptive}) {
    expect_success("whole", settings + Words{"--overwrite"});
    expect_success("out", settings + Words{"time.end=0.06", "--overwrite"});
    expect_success("out", settings + Words{"--resume"});
    expect_same({"probes.csv", "history.csv", "lines/along.csv", "solution.pvd"});
  }
  EXPECT_THAT(call(run_into("out", nonlinear + Words{"--resume"})).error,
              HasSubstr("time.adaptive was true"));
}

TEST_F(Restart, AnInvertedCellEndsTheRunWithItsPlaceAndACheckpoint) {
  // The tissue pushes the wall through the plane of symmetry.
  const Words crushing{"fluid.moving_domain=true", "coupling.tolerance=1e-4", "time.end=2",
                       "boundary[3].pressure=600 * t", "boundary[1].distal_resistance=1"};
  const Outcome outcome = call(run_into("out", crushing));
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.error, HasSubstr("a cell of the fluid is inverted, at ("));
  const double reached = probes()["t"].back();
  const std::string rows = text("out/probes.csv");
  expect_success("out", crushing + Words{"time.step=1e-6",
                                         "time.end=" + std::to_string(reached + 2e-6), "--resume"});
  EXPECT_THAT(text("out/probes.csv"), ::testing::StartsWith(rows));
  EXPECT_EQ(probes()["t"].end()[-3], reached);
}

TEST_F(Restart, AfterKillsAtAnyMomentRepeatsTheBits) {
  const Words settings{"time.end=3", "output.every=20", "coupling.tolerance=1e-4"};
  expect_success("whole", settings);
  const std::uintmax_t bytes = fs::file_size(path("whole/probes.csv"));
  int killed = 0;
  for (int k = 0; k < 8; ++k) {
    const std::string every = "output.checkpoint_every=" + std::to_string(k % 3 * k);
    const pid_t process = start(run_into("out", settings + Words{"--resume", every}));
    wait_for_rows(bytes * k / 10);
    kill(process, SIGKILL);
    killed += finish(process).status == -SIGKILL ? 1 : 0;
    EXPECT_EQ(text("out/probes.csv").back(), '\n');
  }
  EXPECT_GT(killed, 0);
  expect_success("out", settings + Words{"--resume"});
  expect_same({"probes.csv", "history.csv", "lines/along.csv", "solution.pvd"});
}

TEST_F(Restart, SignalsSaveTheRunAndOthersMayNotShareItsFolder) {
  for (const int signal : {SIGINT, SIGTERM}) {
    fs::remove_all(path("out"));
    const pid_t process = start(run_into("out", {"time.end=1e4", "output.every=0"}));
    wait_for_rows(500);
    // Stopped, it keeps the folder but takes no time from the second run.
    kill(process, SIGSTOP);
    expect_refusal(run_into("out", {"--overwrite"}), {"in use by another run"});
    kill(process, signal);
    kill(process, SIGCONT);
    EXPECT_EQ(finish(process).status, 128 + signal);
    EXPECT_EQ(summary()["status"], "interrupted");

    const int steps = summary()["steps"];
    const std::string end = "time.end=" + std::to_string(0.01 * (steps + 3));
    EXPECT_THAT(call(run_into("out", {end, "--resume"})).out,
                HasSubstr("resuming after step " + std::to_string(steps)));
    expect_success("whole", {end, "output.every=0", "--overwrite"});
    expect_same({"probes.csv"});
  }
}

TEST_F(Restart, AfterAFullDisk) {
  const Words settings{"time.end=1", "output.every=0", "output.checkpoint_every=7",
                       "coupling.acceleration=none", "coupling.tolerance=1e-2"};
  expect_success("whole", settings);
  expect_success("early", settings + Words{"time.end=0.21"});
  const auto room = fs::file_size(path("early/checkpoint/state.bin")) + 2000;
  // The checkpoint outgrows this first, and the one before it must survive.
  const Outcome outcome = finish([&] {
    const ResourceLimit limit(RLIMIT_FSIZE, room);
    return start(run_into("out", settings));
  }());
  EXPECT_EQ(outcome.status, 4);
  EXPECT_THAT(outcome.error, HasSubstr("cannot write"));
  EXPECT_GT(probes().rows(), 7U);
  EXPECT_THAT(call(run_into("out", settings + Words{"--resume"})).out, HasSubstr("resuming after"));
  expect_same({"probes.csv", "history.csv"});
}

TEST_F(Restart, AfterAFailedSolveGoesOnWithAShorterStep) {
  expect_success("out", {"time.end=0.04"});
  EXPECT_EQ(call(run_into("out", {"--resume", "coupling.max_iterations=1"})).status, 3);
  expect_success("out", {"--resume", "time.step=0.004", "coupling.scheme=monolithic"});
  const std::vector<double> times = probes()["t"];
  ASSERT_EQ(times.size(), 20U);
  EXPECT_EQ(times[5], 0.044);
  EXPECT_EQ(times.back(), 0.1);
}

TEST_F(Restart, RefusesByNameAndChangesNothing) {
  expect_success("out");
  const std::string before = text("out/probes.csv");
  for (const auto& [setting, name] : std::vector<std::pair<std::string, std::string>>{
           {"fluid.viscosity=0.2", "fluid.viscosity was 0.1, and is now 0.2"},
           {"solid.young_modulus=900", "solid.young_modulus"},
           {"mesh.scale=1.0000000001", "the mesh of the fluid"},
           {"boundary[1].capacitance=1", "boundary[1].capacitance"},
           {"boundary[0].value.scale=2", "boundary[0].value"},
           {"probe[2].at=[0.4, 0.6]", "probe[2]"},
           {"output.average_from=0.02", "output.average_from"},
           {"time.end=0.05", "time.end is 0.05"}}) {
    expect_refusal(run_into("out", {"--resume", setting}), {name});
  }
  expect_refusal(run_into("out", {"--resume", "--overwrite"}), {"not both"});
  fs::resize_file(path("out/checkpoint/state.bin"), 1000);
  expect_refusal(run_into("out", {"--resume"}), {"out/checkpoint/state.bin is damaged"});
  fs::remove_all(path("out/checkpoint"));
  expect_refusal(run_into("out", {"--resume"}), {"no checkpoint"});
  EXPECT_EQ(text("out/probes.csv"), before);
  EXPECT_EQ(summary()["status"], "completed");
}

TEST_F(Restart, OfACompletedRunTakesNoStep) {
  expect_success("out");
  const std::string before = text("out/solution.pvd");
  EXPECT_THAT(call(run_into("out", {"--resume"})).out, Not(HasSubstr("step 10/10")));
  EXPECT_EQ(text("out/solution.pvd"), before);
  EXPECT_EQ(summary()["status"], "completed");
}

TEST_F(Restart, ToTheTimeOfItsCheckpointWritesTheLastFields) {
  expect_success("whole", {"output.every=4", "time.end=0.05"});
  expect_success("out", {"output.every=4", "time.end=0.055"});
  expect_success("out", {"output.every=4", "time.end=0.05", "--resume"});
  expect_same({"solution.pvd", "fields/wall_000005.vtu", "lines/along.csv"});
}

TEST_F(Restart, OpensAStoredCheckpointOfFormatOne) {
  expect_success("whole");
  fs::create_directory(path("out"));
  fs::rename(path("vessel/checkpoint"), path("out/checkpoint"));
  EXPECT_THAT(call(run_into("out", {"--resume"})).out, HasSubstr("resuming after step 5"));
  EXPECT_LT(difference(Table::read(path("whole/probes.csv")), probes()), 1e-7);
  EXPECT_THAT(summary()["notes"].dump(), HasSubstr("their figures begin at t = 0.05"));
  EXPECT_EQ(summary()["boundaries"].size(), 2U);
}

TEST_F(Restart, ResumesTheCheckpointsOfTheReleaseToItsAnswers) {
  for (const auto& [name, settings] : std::vector<std::pair<std::string, Words>>{
           {"linear", {"solver.preconditioner=matrix-free"}},
           {"moving",
            {"fluid.model=navier-stokes", "solid.model=st-venant-kirchhoff",
             "fluid.moving_domain=true"}},
           {"adaptive", {"time.adaptive=true", "time.tolerance=1e-2", "time.max_step=0.02"}}}) {
    const fs::path stored = path("vessel/release/" + name);
    fs::remove_all(path("out"));
    fs::create_directory(path("out"));
    fs::rename(stored / "checkpoint", path("out/checkpoint"));
    const Outcome outcome =
        call(run_into("out", settings + Words{"output.interval=0.05", "--resume"}));
    EXPECT_THAT(outcome.out, HasSubstr("resuming after step")) << name << ": " << outcome.error;
    EXPECT_LT(difference(Table::read(stored / "probes.csv"), probes()), 1e-8) << name;
  }
}

TEST_F(Restart, TellsEveryLawFromTheOthers) {
  expect_success("out", {"solid.model=neo-hookean", "time.end=0.02"});
  expect_refusal(run_into("out", {"--resume"}), {"solid.model was neo-hookean"});
  expect_refusal(run_into("out", {"--resume", "solid.model=st-venant-kirchhoff"}),
                 {"solid.model was neo-hookean, and is now st-venant-kirchhoff"});
  expect_success("out", {"solid.model=neo-hookean", "--resume"});
  expect_success("whole", {"solid.model=neo-hookean"});
  expect_same({"probes.csv", "history.csv"});
}

}  // namespace
}  // namespace thetafsi::test
