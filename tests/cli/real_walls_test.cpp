// Materials, prestress, shear thinning and the coronary outlet, through the command.

#include "support/command.hpp"

namespace thetafsi::test {
namespace {

using ::testing::DoubleNear;
using ::testing::Each;
using ::testing::HasSubstr;
using ::testing::Not;

class RealWalls : public ::testing::Test, public Command {
 public:
  /// Words that begin with "--" are options, and the others are settings.
  static Words artery(const std::string& folder, const Words& words) {
    Words arguments{"run", source("tests/fixtures/walls/artery.toml"), "--out", folder, "--threads",
                    "1"};
    for (const std::string& word : words) {
      if (word.find("--") != 0) arguments.emplace_back("--set");
      arguments.push_back(word);
    }
    return arguments;
  }

  std::string run(const std::string& folder, const Words& words = {}) const {
    const Outcome outcome = call(artery(folder, words));
    EXPECT_EQ(outcome.status, 0) << outcome.error;
    return outcome.out;
  }

  void expect_refused(const Words& settings, const Words& parts) const {
    expect_refusal(artery("case-out", settings), parts);
  }

  void write_ring() const {
    replace_file(path("ring.geo"), R"(SetFactory("OpenCASCADE");
      Disk(1) = {0, 0, 0, 1}; Disk(2) = {0, 0, 0, 1.1}; Disk(3) = {0, 0, 0, 1.2};
      BooleanDifference(5) = { Surface{3}; Delete; }{ Surface{2}; };
      BooleanDifference(4) = { Surface{2}; Delete; }{ Surface{1}; Delete; };
      BooleanFragments{ Surface{4, 5}; Delete; }{ }
      Physical Surface("wall") = {4}; Physical Surface("sheath") = {5};
      Mesh.MeshSizeMax = 0.08; Mesh.ElementOrder = 2;
      )");
    replace_file(path("ring.toml"), R"(mesh.file = "ring.geo"
      solid = { region = "wall", model = "neo-hookean", density = 1.1, young_modulus = 5e6, poisson_ratio = 0.45, imaged_pressure = 1e5 }
      boundary = [{ where = "x^2 + y^2 < 1.01", type = "pressure", value = "t > 0 ? 1e5 : 0" },
                  { where = "x^2 + y^2 > 1.01", type = "pressure", value = 0 }]
      time = { step = 0.001, end = 0.003 }
      output.every = 0
      probe = [{ name = "wall", field = "displacement", at = [1.05, 0] }])");
  }

  /// Half a channel under two layers, with these keys for the wall.
  [[nodiscard]] Table layered_channel(const std::string& solid) const {
    replace_file(path("layers.geo"), R"(SetFactory("OpenCASCADE");
      Rectangle(1) = {0, 0, 0, 2, 0.5}; Rectangle(2) = {0, 0.5, 0, 2, 0.1}; Rectangle(3) = {0, 0.6, 0, 2, 0.1};
      BooleanFragments{ Surface{1:3}; Delete; }{ }
      Physical Surface("blood") = {1}; Physical Surface("media") = {2}; Physical Surface("adventitia") = {3};
      Mesh.MeshSizeMin = 0.1; Mesh.MeshSizeMax = 0.1;
      )");
    replace_file(path("case.toml"), R"(mesh.file = "layers.geo"
      fluid = { region = "blood", density = 1.06, viscosity = 0.04 }
      boundary = [{ where = "x * (2 - x) < 1e-6", side = "fluid", type = "pressure", value = 1000 },
                  { where = "x * (2 - x) < 1e-6", side = "solid", type = "fixed" },
                  { where = "y < 1e-6", type = "symmetry" }]
      time = { step = 0.002, end = 0.02 }
      coupling.tolerance = 1e-10
      output.every = 0
      probe = [{ name = "wall", field = "displacement", at = [1, 0.5] }]
      [solid]
      )" + solid);
    const Outcome outcome = call({"run", "case.toml", "--out", "out", "--overwrite"});
    EXPECT_EQ(outcome.status, 0) << outcome.error;
    return probes();
  }
};

TEST_F(RealWalls, APrestressedArteryWithoutInflowStaysAtRest) {
  const Words rest{"boundary[0].value=0", "boundary[1].myocardial_pressure=5e4", "time.end=0.02",
                   "--overwrite"};
  const std::string linear =
      "{ region = ['media', 'adventitia'], shear_modulus = 2e6, spring = 1e6";
  for (const Words& variant :
       std::vector<Words>{{},
                          {"coupling.scheme=monolithic"},
                          {"time.adaptive=true"},
                          {"fluid.moving_domain=false", "solid.bulk_modulus=1e7",
                           "solver.preconditioner=matrix-free"},
                          {"solid.material=[" + linear + " }]"},
                          {"solid.material=[" + linear + ", model = 'st-venant-kirchhoff' }]",
                           "boundary[3].pressure=2e4"}}) {
    Words settings = rest;
    settings.insert(settings.end(), variant.begin(), variant.end());
    const std::string shown = run("out", settings);
    EXPECT_THAT(shown, HasSubstr("prestress  100% of the loads"));
    EXPECT_THAT(shown, Not(HasSubstr("equilibrium")));
    for (const char* column : {"wall_x", "wall_y", "wall_z"})
      EXPECT_THAT(probes()[column], Each(DoubleNear(0, 1e-8)));
    EXPECT_THAT(probes()["p"], Each(DoubleNear(106700, 0.1)));
  }
}

TEST_F(RealWalls, TheWrittenCaseAndACheckpointRepeatTheBits) {
  for (const char* steps : {"time.adaptive=false", "time.adaptive=true"}) {
    const Words settings{steps, "time.tolerance=0.03", "time.min_step=1e-3", "time.max_step=0.02",
                         "output.interval=0.02"};
    const auto with = [&](Words more) {
      more.insert(more.end(), settings.begin(), settings.end());
      return more;
    };
    run("whole", with({"--overwrite"}));
    run("out", with({"time.end=0.04", "--overwrite"}));
    EXPECT_THAT(run("out", with({"--resume"})), Not(HasSubstr("prestress")));
    EXPECT_EQ(text("out/history.csv"), text("whole/history.csv"));
    EXPECT_EQ(text("out/probes.csv"), text("whole/probes.csv"));
    for (const char* change :
         {"solid.material[0].k2=21", "solid.imaged_pressure=1e5", "fluid.viscosity.power_index=0.3",
          "boundary[1].myocardial_pressure=0"})
      EXPECT_THAT(call(artery("out", with({change, "--resume"}))).error, HasSubstr("another case"));
    EXPECT_THAT(call(artery("out", with({"solid.material[1].c10=1e5", "--resume"}))).error,
                HasSubstr("solid.material[1].c10 was"));
  }
  EXPECT_GT(probes()["wall_y"].back(), 1e-3);
  ASSERT_EQ(call({"run", "whole/case.toml", "--out", "again", "--threads", "1"}).status, 0);
  EXPECT_EQ(text("again/probes.csv"), text("whole/probes.csv"));
}

TEST_F(RealWalls, TheNewFieldsAreWritten) {
  run("out", {"time.end=0.005", "output.every=1"});
  for (const auto& [part, names] : std::map<std::string, Words>{
           {"fluid", {"viscosity"}},
           {"wall", {"rrt", "ecap"}},
           {"solid",
            {"max_principal_stress", "max_principal_strain", "axial_direction",
             "circumferential_direction", "radial_direction"}}}) {
    const std::string file = text("out/fields/" + part + "_000001.vtu");
    for (const std::string& name : names)
      EXPECT_NE(file.find("Name=\"" + name + "\""), std::string::npos) << name;
  }
}

TEST_F(RealWalls, AWallTooSoftForItsPressureEndsWithAdvice) {
  const Outcome outcome =
      call(artery("out", {"solid.material=[{ region = ['media', 'adventitia'], model = "
                          "'neo-hookean', shear_modulus = 300 }]",
                          "solid.bulk_modulus=3e3", "boundary[3].stiffness=0"}));
  EXPECT_EQ(outcome.status, 3);
  EXPECT_THAT(outcome.error,
              HasSubstr("solid.imaged_pressure: the prestress found no equilibrium"));
  EXPECT_THAT(outcome.error, HasSubstr("Check the units"));
}

TEST_F(RealWalls, AStartFarFromEquilibriumGetsANote) {
  const std::string channel = source("examples/channel.toml");
  EXPECT_THAT(call({"check", channel}).out, Not(HasSubstr("equilibrium")));
  const Words pressed{
      "check", channel, "--set", "boundary[0].value=1e5", "--set", "boundary[1].value=1e5"};
  EXPECT_THAT(call(pressed).out, HasSubstr("give it as solid.imaged_pressure"));
  EXPECT_THAT(call({"check", channel, "--set", "solid.imaged_pressure=1e5"}).out,
              HasSubstr("start the boundaries at solid.imaged_pressure"));
}

TEST_F(RealWalls, TheNoteCountsTractionsAndAWallWithoutAFluid) {
  EXPECT_THAT(call({"check", source("examples/channel.toml"), "--set", "boundary[0].type=traction",
                    "--set", "boundary[0].value=[2e5, 0]"})
                  .out,
              HasSubstr("at a pressure of 100000"));
  write_ring();
  EXPECT_THAT(call({"check", "ring.toml"}).out, Not(HasSubstr("equilibrium")));
  EXPECT_THAT(call({"check", "ring.toml", "--set", "boundary[0].value=3e5", "--set",
                    "boundary[1].value=-1e6"})
                  .out,
              HasSubstr("far from equilibrium"));
}

// Nothing holds the ring, the unused sheath lies against its outside, and no pressure acts at t =
// 0.
TEST_F(RealWalls, AFreeRingIsPrestressedFromWithin) {
  write_ring();
  for (const char* setting :
       {"solid.model=linear", "solid.poisson_ratio=0.49", "solid.poisson_ratio=0.4999"}) {
    const Outcome outcome =
        call({"run", "ring.toml", "--out", "out", "--overwrite", "--set", setting});
    ASSERT_EQ(outcome.status, 0) << outcome.error;
    EXPECT_THAT(probes()["wall_x"], Each(DoubleNear(0, 1e-7))) << setting;
  }
}

TEST_F(RealWalls, ADefaultThatNoMaterialTakesGetsANote) {
  const Words check{"check", source("tests/fixtures/walls/artery.toml"), "--set"};
  EXPECT_THAT(call({check[0], check[1]}).out, Not(HasSubstr("not used")));
  EXPECT_THAT(call({check[0], check[1], check[2], "solid.poisson_ratio=0.3"}).out,
              HasSubstr("solid.poisson_ratio: this is not used"));
}

TEST_F(RealWalls, MaterialsByRegionAndByExpressionAgree) {
  const std::string both = "region = ['media', 'adventitia']\npoisson_ratio = 0.3\n";
  const Table plain = layered_channel(both + "density = 1.1\nyoung_modulus = 5e6\nspring = 1e6");
  EXPECT_LT(difference(plain, layered_channel(R"(density = 1.1
      poisson_ratio = 0.3
      spring = 1e6
      material = [{ region = "media", young_modulus = 5e6 }, { region = "adventitia", young_modulus = 5e6 }])")),
            1e-8);
  const Table varying = layered_channel(both +
                                        "density = 'y < 0.6 ? 1.1 : 9'\nyoung_modulus = 'y < 0.6 ? "
                                        "5e6 : 1e6'\nspring = 'y < 0.6 ? 1e6 : 0'");
  EXPECT_GT(difference(plain, varying), 0.1);
  EXPECT_LT(difference(varying, layered_channel(both + R"(density = 1.1
      young_modulus = 5e6
      spring = 1e6
      material = [{ region = "adventitia", young_modulus = 1e6, density = 9, spring = 0 }])")),
            1e-8);
}

TEST_F(RealWalls, BadMaterialsAreRefusedByTheirKeys) {
  const std::string media = "solid.material[0].";
  for (const char* setting :
       {"dispersion=0.4", "k2=0", "k1=-1", "fiber_angle=120", "shear_modulus=-3", "c10=1", "k1='t'",
        "shear_modulus='1e5 * x'", "axial_direction=[0, 0, 0]", "axial_direction=[1, 0]",
        "region=nowhere", "fibre_angle=3"}) {
    const std::string key = media + std::string(setting).substr(0, std::string(setting).find('='));
    expect_refused({media + setting}, {key});
  }
  expect_refused({"solid.material[1].k1=3"},
                 {"solid.material[1].k1", "\"mooney-rivlin\" does not"});
  expect_refused({"solid.material[1].c01=-1e6"}, {"solid.material[1].c10", "c10 + c01"});
  expect_refused({"solid.material[1].region=media"}, {"solid.material[1].region", "one material"});
  expect_refused({"solid.region=media"}, {"solid.material[1].region", "not in solid.region"});
  expect_refused({"solid.material[1]={ region = 'adventitia' }"},
                 {"solid.material[1].shear_modulus", "required"});
  expect_refused({"solid.region=['media', 'adventitia']",
                  "solid.material=[{ region = 'media', shear_modulus = 1 }]"},
                 {"solid.region", "have no material"});
  expect_refused({"solid.material=[{ region = 'media', shear_modulus = 1 }]", "solid.k2=1"},
                 {"solid.k2"});
  expect_refused({media + "axial_direction=[0, 0, 1]", media + "radial_direction=[0, 0, 2]"},
                 {media + "axial_direction", "no direction"});
}

TEST_F(RealWalls, BadBloodAndOutletsAreRefusedByTheirKeys) {
  for (const std::string key : {"fluid.viscosity.power_index", "fluid.viscosity.zero_shear",
                                "fluid.viscosity.time_constant", "fluid.viscosity.model",
                                "fluid.viscosity.lambda", "boundary[1].venous_resistance",
                                "boundary[1].myocardial_capacitance", "boundary[1].capacitance"})
    expect_refused({key + "=-1"}, {key});
  expect_refused({"fluid.viscosity.zero_shear=0.01"}, {"fluid.viscosity.zero_shear", "at least"});
  for (const std::string value : {"x", "1/t"})
    expect_refused({"boundary[1].myocardial_pressure=" + value},
                   {"boundary[1].myocardial_pressure"});
}

}  // namespace
}  // namespace thetafsi::test
