// Boundary layers, failures of the moving mesh, and what is said of the shear stress.

#include <nlohmann/json.hpp>

#include "support/command.hpp"

namespace thetafsi::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

class Layers : public ::testing::Test, public Command {
 public:
  [[nodiscard]] Outcome run(const std::string& name, const Words& settings = {},
                            const std::string& option = "--overwrite") const {
    Words arguments{
        "run", source("tests/fixtures/layers/" + name + ".toml"), "--out", "out", "--threads", "1",
        option};
    for (const std::string& setting : settings)
      arguments.insert(arguments.end(), {"--set", setting});
    return call(arguments);
  }
};

// Far from its ends, the springs bear the whole pressure.
TEST_F(Layers, FollowAClampedWall) {
  ASSERT_EQ(run("channel").status, 0);
  EXPECT_NEAR(probes()["w_y"].back(), 53000 / (2.5e7 * 0.05), 5e-4);
  ASSERT_EQ(run("tube", {"time.step=0.05", "coupling.tolerance=1e-2"}).status, 0);
  EXPECT_GT(probes()["w_x"].back(), 0.02);
}

// It moves far more slowly than the flow, so a lag that the flow would not feel is all of its
// motion.
TEST_F(Layers, FollowAStiffWallThatSlides) {
  ASSERT_EQ(run("bend", {"time.end=0.1", "coupling.tolerance=1e-7"}).status, 0);
  const Table converged = probes();
  for (const char* alpha : {"coupling.alpha=auto", "coupling.alpha=2e4"}) {
    ASSERT_EQ(run("bend", {"time.end=0.1", alpha}).status, 0);
    EXPECT_LT(difference(converged["wall_x"], probes()["wall_x"]), 5e-4) << alpha;
  }
}

// The flow hardly feels such a wall, which therefore swells in inverse proportion to its modulus.
TEST_F(Layers, ANearlyRigidWallBearsASuddenPressure) {
  std::vector<double> swellings;
  for (const double modulus : {1e9, 2e12}) {
    const Outcome outcome =
        run("bend",
            {"solid.young_modulus=" + std::to_string(modulus), "time.step=0.02", "time.end=0.04",
             "boundary[1].distal_pressure=1e5", "boundary[2].type=fixed", "coupling.tolerance=1e-7",
             "probe=[{ name = 'top', field = 'displacement', at = [0.147, 0.305, 0.575] }]"});
    ASSERT_EQ(outcome.status, 0) << outcome.error;
    swellings.push_back(modulus * probes()["top_y"].back());
  }
  EXPECT_NEAR(swellings[0] / swellings[1], 1, 0.01);
}

TEST_F(Layers, AFoldedMeshLeavesTheLastGoodFieldsAndItsCause) {
  const Outcome outcome = run("channel", {"boundary[0].value=-1e7 * t"});
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.error,
              AllOf(HasSubstr("% of the lumen's mean radius"), HasSubstr("check the wall's moduli"),
                    HasSubstr("solution.pvd")));
  const std::string last = std::to_string(1'000'000 + probes().rows() - 1).substr(1);
  EXPECT_GT(probes().rows(), 2U);
  for (const char* part : {"fluid_", "solid_", "wall_"}) {
    const std::string file = "fields/" + (part + last) + ".vtu";
    EXPECT_THAT(text("out/solution.pvd"), HasSubstr(file));
    EXPECT_TRUE(std::filesystem::exists(path("out/" + file)));
  }
}

TEST_F(Layers, ShearStressThatIsNotResolvedIsNamedEverywhere) {
  const Words pulse{"boundary[0].value=(4 - x) * 100 * sin(20 * pi * t)", "time.step=0.004",
                    "fluid.moving_domain=false"};
  const auto shear_note = HasSubstr("wall shear stress is not resolved");
  EXPECT_THAT(run("channel", pulse).out, Not(shear_note));
  EXPECT_LT(summary_number("/wall_shear_stress/estimated_error"), 0.03);

  Words coarse = pulse;
  coarse.emplace_back("mesh.parameters.q=0.8");
  EXPECT_THAT(run("channel", coarse).out, shear_note);
  EXPECT_THAT(summary()["notes"].dump(), shear_note);
  EXPECT_THAT(text("out/report.html"), shear_note);
  EXPECT_GT(summary_number("/wall_shear_stress/disagreement"), 0.3);
}

TEST_F(Layers, CheckPrintsTheReynoldsAndWomersleyNumbers) {
  // The quarter pipe has a diameter of 1, a mean velocity of 80 / pi at the peak, and a period of
  // 0.3. Its polygon is smaller by about a hundredth.
  const Outcome outcome =
      call({"check", source("tests/fixtures/layers/tube.toml"), "--set", "time.end=0.3"});
  EXPECT_THAT(outcome.out, ::testing::ContainsRegex("Reynolds number 6[78]. at the peak and 3[34]. "
                                                    "in the mean, Womersley number 11.[678]"));
}

TEST_F(Layers, ShearStressResumesBitForBit) {
  Words settings{"probe=[{ name = 'tau', field = 'wall_shear_stress', where = 'x < 1' }]",
                 "output.average_from=0.15"};
  ASSERT_EQ(run("channel", settings).status, 0);
  const std::string whole = text("out/probes.csv");
  const nlohmann::json quality = summary()["wall_shear_stress"];
  for (const char* end : {"time.end=0.1", "time.end=0.17"}) {
    Words shorter = settings;
    shorter.emplace_back(end);
    ASSERT_EQ(run("channel", shorter).status, 0);
    ASSERT_EQ(run("channel", settings, "--resume").status, 0);
    EXPECT_EQ(text("out/probes.csv"), whole);
    EXPECT_EQ(summary()["wall_shear_stress"], quality);
  }
}

}  // namespace
}  // namespace thetafsi::test
