// Nothing is lost and nothing hangs: restarts and failures on several ranks.

#include <sys/resource.h>

#include <csignal>

#include "ranks/runs.hpp"

namespace thetafsi::test {
namespace {

namespace fs = std::filesystem;
using ::testing::HasSubstr;

using Failures = RankRuns;

TEST_F(Failures, ACheckpointResumesOnAnyNumberOfRanks) {
  settings = nonlinear;
  settings.insert(settings.end(), {"output.interval=0.02", "time.adaptive=true",
                                   "time.max_step=0.02", "time.tolerance=1e-2"});
  int stops = 0;
  // Adaptive steps depend on time.end, so one process makes the same stops.
  for (const int ranks : {3, 0, 2, 9, 1}) {
    const Words more{"--resume", "time.end=" + std::to_string(0.02 * ++stops)};
    expect_success(0, "one", more);
    expect_success(ranks, "out", more);
  }
  EXPECT_LT(difference_in_probes(), 1e-6);
  EXPECT_LT(difference_in("lines/along.csv", "along"), 1e-6);
  const double error = summary_in("one")["wall_shear_stress"]["estimated_error"];
  EXPECT_NEAR(summary_number("/wall_shear_stress/estimated_error"), error, 1e-5 * error);
}

TEST_F(Failures, AnArteryResumedOnTheSameRanksRepeatsItsBits) {
  file = "tests/fixtures/walls/artery.toml";
  expect_success(2, "one", {"time.end=0.02"});
  expect_success(2, "out", {"time.end=0.01"});
  expect_success(2, "out", {"time.end=0.02", "--resume"});
  EXPECT_EQ(text("out/history.csv"), text("one/history.csv"));
}

// Next to the patch, ranks round the multigrid's corrections differently.
TEST_F(Failures, WarmStartsResumedOnTheSameRanksRepeatTheirBits) {
  file = "examples/tube.toml";
  const std::string patch =
      "boundary[3]={ where = 'z > 3 && z < 3.6 && x < -0.3', side = 'solid', type = "
      "'displacement', value = ['t * t', 0, 0] }";
  settings = {"solver.preconditioner=matrix-free",
              "mesh.file=" + source("meshes/tube.geo"),
              "mesh.parameters.h=0.35",
              "time.step=1e-3",
              "output.every=0",
              patch};
  expect_success(3, "one", {"time.end=3e-3"});
  expect_success(3, "out", {"time.end=1e-3"});
  expect_success(3, "out", {"time.end=3e-3", "--resume"});
  EXPECT_EQ(text("out/history.csv"), text("one/history.csv"));
}

TEST_F(Failures, TheCheckpointsOfTheReleaseOpen) {
  for (const auto& [name, more] : std::vector<std::pair<std::string, Words>>{
           {"linear", {"solver.preconditioner=matrix-free"}}, {"moving", nonlinear}}) {
    const fs::path stored = source("tests/fixtures/format-1/release/" + name);
    fs::create_directory(path(name));
    fs::copy(stored / "checkpoint", path(name) / "checkpoint");
    settings = more;
    EXPECT_THAT(run_on(3, name, {"output.interval=0.05", "--resume"}).out,
                HasSubstr("resuming after"));
    EXPECT_LT(
        difference(Table::read(stored / "probes.csv"), Table::read(path(name) / "probes.csv")),
        1e-8);
  }
}

TEST_F(Failures, BadInputIsRefusedOnce) {
  expect_one_message(run_on(3, "out", {"fluid.viscosity=-1"}), 2, "fluid.viscosity");
  expect_one_message(run_on(3, "out", {"--no-such-flag"}), 2, "--no-such-flag");
  expect_one_message(call({"verify", "time"}), 2, "without mpirun");
  expect_one_message(run_on(13, "out"), 2, "too few cells for 13 ranks");
  EXPECT_FALSE(fs::exists(path("out")));
  expect_success(0, "out");
  expect_one_message(run_on(3, "out"), 2, "holds earlier results");
  expect_one_message(run_on(3, "out", {"--resume", "time.end=0.05"}), 2, "time.end is 0.05");
}

TEST_F(Failures, CheckSaysWhatEachRankNeeds) {
  use_ranks(3);
  EXPECT_THAT(call({"check", source(file)}).out, HasSubstr("3, of which each needs about"));
}

TEST_F(Failures, ProgressComesOnceAndInPlainLines) {
  const std::string printed = run_on(3, "out").out;
  EXPECT_THAT(printed, HasSubstr("on 3 ranks of 1 thread(s)"));
  EXPECT_EQ(printed.find("step 10/10"), printed.rfind("step 10/10"));
  EXPECT_EQ(printed.find('\033'), std::string::npos);
  EXPECT_EQ(run_on(1, "one").out.find('\033'), std::string::npos);
}

TEST_F(Failures, TheLauncherOfAnotherMpiIsRefused) {
  expect_one_message(run_on(0, "out", {}, {"PMI_SIZE=2", "PMI_RANK=1"}), 4, "own launcher");
  EXPECT_FALSE(fs::exists(path("out")));
}

TEST_F(Failures, ASingleTaskOfSlurmStartsNoMpi) {
  // Open MPI cannot start without a component for its messages.
  expect_success(0, "out", {}, {"PMIX_RANK=0", "SLURM_STEP_NUM_TASKS=1", "OMPI_MCA_pml=none"});
}

TEST_F(Failures, AFailedSolveLeavesItsSummaryAndACheckpoint) {
  // Only some ranks have faces of that boundary.
  for (const std::string value : {"sqrt(0.035 - t)", "sqrt(0.035 - t * (x < 0.1))"}) {
    settings = {"boundary[3].pressure=" + value};
    expect_one_message(run_on(3, "out", {"--overwrite", "time.theta=1"}), 3,
                       "last good fields, at t = 0.03");
    EXPECT_EQ(summary()["status"], "failed");
    EXPECT_THAT(run_on(2, "out", {"--resume", "time.theta=1", "time.end=0.032"}).out,
                HasSubstr("resuming after step 3"));
  }
}

TEST_F(Failures, ACellThatInvertsOnOneRankIsNamed) {
  settings = {"fluid.moving_domain=true",
              "coupling.tolerance=1e-4",
              "time.end=2",
              "output.every=0",
              "boundary[3].pressure=600 * t",
              "boundary[1].distal_resistance=1"};
  const Outcome alone = run_on(0, "one");
  EXPECT_THAT(alone.error, HasSubstr("a cell of the fluid is inverted, at ("));
  expect_one_message(run_on(7, "out"), 3, alone.error);
  EXPECT_EQ(summary()["status"], "failed");
}

TEST_F(Failures, AnErrorThatOthersCannotKnowOfEndsAll) {
  expect_one_message(run_with_odd_rank(arguments("out"), {"THETAFSI_MPI_BUFFERS=neither"}), 2,
                     "on rank 2: THETAFSI_MPI_BUFFERS");
}

TEST_F(Failures, RanksWithDifferentCasesAreRefused) {
  expect_one_message(run_with_odd_rank(arguments("out", {"fluid.density=2"})), 2,
                     "rank 2 has `density = 2");
  expect_one_message(run_with_odd_rank(arguments("out", {"time.end=7"})), 2, "rank 2 has `end = 7");
  expect_one_message(run_with_odd_rank(arguments("other")), 2, "the output folder other");
  EXPECT_FALSE(fs::exists(path("out")));
}

TEST_F(Failures, ASignalToOneRankSavesTheRun) {
  const pid_t launcher = start_long_run({"output.every=0", "output.checkpoint_every=0"});
  kill(ranks_of(launcher).at(1), SIGTERM);
  expect_one_message(finish(launcher), 128 + SIGTERM, "interrupted");
  EXPECT_EQ(summary()["status"], "interrupted");
  expect_to_resume();
}

TEST_F(Failures, AKilledRankOrLauncherLeavesACheckpoint) {
  for (const int victim : {0, 2, -1}) {
    const pid_t launcher = start_long_run({"output.every=3"});
    if (victim < 0) {
      kill(launcher, SIGINT);
    } else {
      kill(ranks_of(launcher).at(victim), SIGKILL);
    }
    EXPECT_NE(finish(launcher).status, 0);
    expect_to_resume();
  }
}

TEST_F(Failures, AFullDiskOnAnyRankLeavesACheckpoint) {
  // The first rank's checkpoint is the first file that does not fit, and another rank's piece.
  for (const auto& [rank, bytes] : {std::pair(0, 30'000), std::pair(1, 100)}) {
    const pid_t launcher = start_long_run({rank == 0 ? "output.every=0" : "output.every=4"});
    const rlimit limit{rlim_t(bytes), rlim_t(bytes)};
    ASSERT_EQ(prlimit(ranks_of(launcher).at(rank), RLIMIT_FSIZE, &limit, nullptr), 0);
    expect_one_message(finish(launcher), 4, rank == 0 ? "state.bin" : "_1.vtu");
    expect_to_resume();
  }
}

}  // namespace
}  // namespace thetafsi::test
