// The key `units`, names of units in expressions, and the doubts that they allow.

#include "schema/case_reader.hpp"
#include "support/command.hpp"

namespace thetafsi::test {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

class UnitNames : public ::testing::Test, public Command {
 public:
  /// Of the straight tube, which is in cgs.
  [[nodiscard]] Outcome check_tube(const Words& settings) const {
    Words arguments{"check", source("examples/tube.toml")};
    for (const std::string& setting : settings)
      arguments.insert(arguments.end(), {"--set", setting});
    return call(arguments);
  }
};

TEST_F(UnitNames, HaveTheirSizesInBothSystems) {
  const auto value_of = [](const std::string& units, const std::string& expression) {
    return read_case(source("examples/tube.toml"),
                     {"units=" + units, "fluid.density=" + expression})
        .fluid.density;
  };
  for (const auto& [expression, in_cgs, in_si] :
       std::vector<std::tuple<std::string, double, double>>{
           {"760 * mmHg", 1013250, 101325},
           {"0.7 * MPa + 3 * kPa + 1e-6 * GPa", 7.04e6, 7.04e5},
           {"6 * L / minute", 100, 1e-4},
           {"1.06 * g / mL", 1.06, 1060},
           {"1060 * kg / m^3", 1.06, 1060},
           {"4 * cP + 4 * mPa * s + 0.04 * poise", 0.12, 0.012},
           {"N / mm^2 + dyn / cm^2 + Pa", 1e7 + 11, 1e6 + 1.1},
           {"5 * um * Hz * ms", 5e-7, 5e-9}}) {
    EXPECT_NEAR(value_of("cgs", expression) / in_cgs, 1, 2e-7) << expression;
    EXPECT_NEAR(value_of("si", expression) / in_si, 1, 2e-7) << expression;
  }
}

TEST_F(UnitNames, MakeOneCaseServeBothSystems) {
  replace_file(path("case.toml"), "units = 'cgs'\nmesh = { scale = 'cm', file = '" +
                                      source("meshes/channel.msh") + R"(' }
    fluid = { region = "fluid", density = "1 * g / mL", viscosity = "3.5 * cP" }
    solid = { region = "wall", density = "1100 * kg / m^3", young_modulus = "0.5 * MPa", poisson_ratio = 0.3 }
    boundary = [{ where = "x < 1 * um", side = "fluid", type = "pressure", value = "10 * mmHg * sin(t / ms)^2" },
                { where = "x > 49.99 * mm", side = "fluid", type = "resistance", resistance = "100 * Pa * s / cm^2" },
                { where = "x < 1 * um || x > 49.99 * mm", side = "solid", type = "fixed" },
                { where = "y < 1 * um", type = "symmetry" }]
    time = { step = "0.1 * ms", end = "2 * ms" }
    coupling = { tolerance = 1e-9, alpha = "1e3 * Pa * s / m" }
    output.every = 0
    probe = [{ name = "p", field = "pressure", at = ["5 * mm", "2 * mm"] }])");
  const auto pressures = [this](const std::string& file, const std::string& units) {
    const Outcome outcome =
        call({"run", file, "--out", "out", "--overwrite", "--set", "units=" + units});
    EXPECT_EQ(outcome.status, 0) << outcome.error;
    EXPECT_THAT(outcome.out, Not(HasSubstr("human")));
    return probes()["p"];
  };
  const std::vector<double> in_cgs = pressures("case.toml", "cgs");
  replace_file(path("written.toml"), text("out/case.toml"));
  std::vector<double> in_si = pressures("written.toml", "si");
  for (double& pressure : in_si) pressure *= 10;
  EXPECT_LT(difference(in_cgs, in_si), 1e-7);
  EXPECT_THAT(call({"run", "case.toml", "--out", "out", "--resume"}).error,
              HasSubstr("units was si"));
}

TEST_F(UnitNames, AreRefusedWithAdviceWhereTheyDoNotFit) {
  for (const auto& [settings, advice] : std::vector<std::pair<Words, std::string>>{
           {{"boundary[0].value=80 * mmHg"}, "begin the case with units"},
           {{"time.step=1 * ms"}, "begin the case with `units`"},
           {{"units=mks"}, "values: cgs, si"},
           {{"units=cgs", "boundary[0].value=80 mmHg"}, "as in 80 * mmHg"},
           {{"units=cgs", "boundary[0].value=80 * mmhg"}, "mmHg"},
           {{"units=cgs", "time.step=t * ms"}, "time.step: must be a constant"},
           {{"units=cgs", "time.step=ms / 0"}, "time.step is not a finite number"},
           {{"units=cgs", "time.step=-1 * ms"}, "time.step: must be greater than 0"}}) {
    const Outcome outcome = check_tube(settings);
    EXPECT_EQ(outcome.status, 2) << advice;
    EXPECT_THAT(outcome.error, HasSubstr(advice));
  }
}

TEST_F(UnitNames, LetCheckQuestionWhatNoHumanHas) {
  EXPECT_THAT(check_tube({"units=cgs"}).out, Not(HasSubstr("human")));
  EXPECT_THAT(check_tube({"fluid.density=1060"}).out, Not(HasSubstr("human")));
  const std::string inlet =
      "boundary[0]={ on = 'inlet', type = 'flow_rate', value = '5 * L / minute' }";
  for (const auto& [settings, doubt] : std::vector<std::pair<Words, std::string>>{
           {{"units=si"}, "extent is 5e+03 mm"},
           {{"units=cgs", "mesh.scale=10", "probe=[]"}, "the lumen's volume is 3.8"},
           {{"units=cgs", "fluid.density=1060"}, "density is 1.06e+03 g/mL"},
           {{"units=cgs", "fluid.viscosity=0.004"}, "viscosity is 0.4 mPa s"},
           {{"units=cgs", "solid.young_modulus=700"}, "the wall's shear modulus"},
           {{"units=cgs", "solid.imaged_pressure=80"}, "imaged pressure is 0.06 mmHg"},
           {{"units=cgs", "boundary[0].value=1000 * mmHg"}, "boundary[0] is 1e+03 mmHg"},
           {{"units=cgs", inlet, "boundary[0].value=5000"}, "speed through boundary[0]"},
           {{"units=cgs", inlet,
             "boundary[1]={ on = 'outlet', type = 'resistance', resistance = 1.6e8 }"},
            "drop over the outlets is 1e+07 mmHg"}}) {
    const Outcome outcome = check_tube(settings);
    EXPECT_EQ(outcome.status, 0) << outcome.error;
    EXPECT_THAT(outcome.out, HasSubstr(doubt));
  }
}

}  // namespace
}  // namespace thetafsi::test
