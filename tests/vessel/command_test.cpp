// `thetafsi vessel`, and the cases and pages that it writes.

#include "support/command.hpp"

#include <nlohmann/json.hpp>

#include "schema/case_reader.hpp"
#include "support/browser.hpp"
#include "vessel/scan.hpp"

namespace thetafsi::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

class VesselCommand : public ::testing::Test, public Command {
 public:
  VesselCommand() {
    write_surface(path("fork.stl"), Scan::fork(2).surface(0.5, Ends::ragged, /*mask=*/true));
    write_surface(path("pipe.ply"), Scan::pipe(3, 2, 10).surface(0.3, Ends::open));
  }

  /// Expects success, and returns what it printed.
  std::string make(const std::string& surface, const Words& options = {}) {
    Words arguments{"vessel", surface, "--units", "mm"};
    arguments.insert(arguments.end(), options.begin(), options.end());
    const Outcome outcome = call(arguments);
    EXPECT_EQ(outcome.status, 0) << outcome.error;
    return outcome.out;
  }

  void refuse(const Words& options, const std::string& reason) {
    Words arguments{"vessel", "fork.stl", "--units", "mm"};
    arguments.insert(arguments.end(), options.begin(), options.end());
    const Outcome outcome = call(arguments);
    EXPECT_EQ(outcome.status, 2) << reason;
    EXPECT_THAT(outcome.error, HasSubstr(reason));
    EXPECT_FALSE(std::filesystem::exists(path("fork-case")));
  }
};

TEST_F(VesselCommand, WritesACaseThatPassesTheCheckAndRuns) {
  EXPECT_THAT(make("fork.stl"), AllOf(HasSubstr("outlet_2"), HasSubstr("(made up)"),
                                      HasSubstr("thetafsi run fork-case/case.toml")));
  const std::string groups = call({"mesh", "fork-case/mesh.msh"}).out;
  for (const char* name : {"blood", "wall", "inlet", "outlet_1", "outlet_2", "wall_ends", "tissue"})
    EXPECT_THAT(groups, HasSubstr(name));
  const Outcome check = call({"check", "fork-case/case.toml"});
  EXPECT_THAT(check.out,
              AllOf(HasSubstr("navier-stokes flow on a moving domain"), HasSubstr("prestress"),
                    HasSubstr("support"), HasSubstr("The case is valid"), Not(HasSubstr("note:"))));
  const Outcome run =
      call({"run", "fork-case/case.toml", "--out", "out", "--set", "time.end=0.02"});
  ASSERT_EQ(run.status, 0) << run.error;
  EXPECT_GT(summary_number("/boundaries/outlet_1/mean_flow"),
            summary_number("/boundaries/outlet_2/mean_flow"));
  EXPECT_GT(summary_number("/boundaries/outlet_2/mean_flow"), 0);
}

TEST_F(VesselCommand, ARigidPipeHasPoiseuillesShearInItsPeriodicMean) {
  replace_file(path("flow.csv"), "t,q\n0,1\n0.25,1.5\n0.5,1\n0.75,0.5\n1,1\n");
  make("pipe.ply", {"--rigid", "--inflow", "flow.csv"});
  const Outcome run =
      call({"run", "pipe-case/case.toml", "--out", "out", "--set", "time.step=0.025", "--set",
            "probe=[{ name = 'shear', field = 'wall_shear_stress', on = 'wall' }]"});
  ASSERT_EQ(run.status, 0) << run.error;
  EXPECT_TRUE(summary()["heartbeat"]["periodic"]);
  EXPECT_NEAR(summary_number("/heartbeat/systolic") / 1333.2, 120, 2);
  EXPECT_NEAR(summary_number("/heartbeat/diastolic") / 1333.2, 80, 2);
  const std::vector<double> shear = probes()["shear"];
  const double mean = std::accumulate(shear.end() - 40, shear.end(), 0.0) / 40;
  EXPECT_NEAR(mean / (4 * 0.04 * 1 / (pi * std::pow(0.2, 3))), 1, 0.03);
}

TEST_F(VesselCommand, GivesTheSameMeshEachTimeAndKeepsAnEarlierCase) {
  make("fork.stl");
  const std::string mesh = text("fork-case/mesh.msh");
  replace_file(path("fork-case/case.toml"), "edited");
  replace_file(path("fork-case/mine.txt"), "mine");
  expect_refusal({"vessel", "fork.stl", "--units", "mm"}, {"--overwrite"});
  EXPECT_EQ(call({"vessel", "fork.stl", "--units", "mm", "--overwrite", "--inlet", "9"}).status, 2);
  EXPECT_EQ(text("fork-case/case.toml"), "edited");
  EXPECT_EQ(
      call({"vessel", "fork.stl", "--units", "mm", "--overwrite"}, {"OMP_NUM_THREADS=3"}).status,
      0);
  EXPECT_TRUE(text("fork-case/mesh.msh") == mesh);
  EXPECT_THAT(text("fork-case/case.toml"), HasSubstr("[heartbeat]"));
  EXPECT_EQ(text("fork-case/mine.txt"), "mine");
}

TEST_F(VesselCommand, TakesTheUsersInletsLayersAndWaveform) {
  // As SimVascular saves it, and ending one row before its period.
  replace_file(path("in.flow"), "0.000 -2\n0.225 -6\n0.450 -3\n0.675 -2.5\n");
  EXPECT_THAT(make("fork.stl", {"--inlet", "2,3", "--wall-layers", "2", "--boundary-layers", "0",
                                "--inflow", "in.flow", "--out", "a/b"}),
              HasSubstr("reversed the flow's sign"));
  EXPECT_THAT(call({"mesh", "a/b/mesh.msh"}).out,
              AllOf(HasSubstr("wall_1"), HasSubstr("wall_2"), HasSubstr("inlet_2"),
                    Not(HasSubstr("outlet_2"))));
  const auto inflow_at = [spec = read_case(path("a/b/case.toml"), {})](double t) {
    double sum = 0;
    for (const BoundarySpec& boundary : spec.boundaries)
      sum +=
          boundary.restraint() == Restraint::flow_rate ? boundary.value.components[0].at(t, {}) : 0;
    return sum;
  };
  EXPECT_NEAR(inflow_at(0.225), 6, 1e-4);
  EXPECT_NEAR(inflow_at(0.9 + 0.45), 3, 1e-4);
}

// The ends of the thinnest layers lie within the locator's slack of the curved wall beside them.
TEST_F(VesselCommand, VeryThinLayersAreNoMismatchOfTheInterface) {
  make("pipe.ply", {"--boundary-layers", "10", "--thickness", "1r"});
  EXPECT_EQ(call({"check", "pipe-case/case.toml"}).status, 0);
}

TEST_F(VesselCommand, QuestionsWhatNoHumanHas) {
  EXPECT_THAT(call({"vessel", "fork.stl", "--units", "m"}).out,
              AllOf(HasSubstr("check --units m"), HasSubstr("the vessel's extent")));
  EXPECT_THAT(make("pipe.ply", {"--thickness", "0.02"}), HasSubstr("0.01 radii thick"));
  EXPECT_THAT(call({"check", "pipe-case/case.toml", "--set", "heartbeat.systolic=140", "--set",
                    "heartbeat.diastolic=90"})
                  .out,
              HasSubstr("the systolic pressure is 0.105 mmHg"));
}

TEST_F(VesselCommand, ALongVesselGetsAPulseThatItsPressuresAllow) {
  write_surface(path("long.stl"), Scan::pipe(1, 12, 1000).surface(5, Ends::open));
  EXPECT_THAT(
      make("long.stl", {"--rigid", "--size", "1", "--boundary-layers", "0"}),
      AllOf(HasSubstr("lowered the made-up inflow's pulse"), Not(HasSubstr("cannot be reached"))));
}

TEST_F(VesselCommand, RefusesBadOptionsAndWritesNothing) {
  expect_refusal({"vessel", "fork.stl"}, {"--units"});
  expect_refusal({"vessel", "fork.stl", "--units", "inch"}, {"inch"});
  expect_refusal({"vessel", "none.stl", "--units", "mm"}, {"none.stl"});
  refuse({"--size", "nan"}, "from 0.05 to 1");
  refuse({"--wall-layers", "0"}, "--wall-layers");
  refuse({"--rigid", "--thickness", "1"}, "excludes");
  refuse({"--thickness", "wall"}, "the surface has none");
  refuse({"--thickness", "20"}, "radii thick");
  refuse({"--inlet", "4"}, "only 3 openings");
  refuse({"--inlet", "1,2,3"}, "leave one as an outlet");
  refuse({"--out", "fork.stl"}, "is a file");
  replace_file(path("ms.csv"), "0,1\n400,5\n800,1\n");
  refuse({"--inflow", "ms.csv"}, "in seconds");
  replace_file(path("three.csv"), "t,p,q\n0,80,1\n0.4,120,5\n0.8,80,1\n");
  refuse({"--inflow", "three.csv"}, "just the time and the flow");
}

TEST_F(VesselCommand, ThePreviewShowsTheNamedOpeningsInABrowser) {
  make("fork.stl");
  Browser browser(path("fork-case/preview.html"));
  EXPECT_THAT(browser.texts(".tag"), ::testing::IsSupersetOf({"inlet", "outlet_1", "outlet_2"}));
  expect_working_scene(browser);
}

TEST_F(VesselCommand, ADefectGetsAPlaceAndAPicture) {
  write_surface(path("ball.obj"), Scan({{{}, {{0, 0, 0.01}}, 4}}, 2).surface(0.5, Ends::round));
  const Outcome outcome = call({"vessel", "ball.obj", "--units", "mm", "--out", "case"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.error, AllOf(HasSubstr(" at ("), HasSubstr("case/defect.html")));
  Browser browser(path("case/defect.html"));
  EXPECT_THAT(browser.texts(".tag"), ::testing::Contains("here"));
  EXPECT_GT(browser.picture().covered_share, 0.05);
  // The picture is in no later case's way, and goes with the defect.
  make("pipe.ply", {"--out", "case"});
  EXPECT_FALSE(std::filesystem::exists(path("case/defect.html")));
}

}  // namespace
}  // namespace thetafsi::test
