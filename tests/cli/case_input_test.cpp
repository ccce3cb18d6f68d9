// Tables, overrides, sliding ends and connected parts, through the command.

#include "support/command.hpp"

namespace thetafsi::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

class CaseInput : public ::testing::Test, public Command {
 public:
  void copy_case(const std::string& name) const {
    std::filesystem::copy(source("tests/fixtures/cases/" + name), path(""));
  }

  [[nodiscard]] static Words with_settings(Words arguments, const Words& settings) {
    for (const std::string& setting : settings)
      arguments.insert(arguments.end(), {"--set", setting});
    return arguments;
  }

  /// What `check` prints.
  [[nodiscard]] std::string checked(const Words& settings) const {
    const Outcome outcome = call(with_settings({"check", "case.toml"}, settings));
    EXPECT_EQ(outcome.status, 0) << outcome.error;
    return outcome.out;
  }

  void run_case(const Words& settings, const std::string& file = "case.toml") const {
    const Outcome outcome =
        call(with_settings({"run", file, "--out", "out", "--overwrite"}, settings));
    ASSERT_EQ(outcome.status, 0) << outcome.error;
  }

  void expect_refused(const Words& settings, const Words& parts) const {
    expect_refusal(with_settings({"run", "case.toml"}, settings), parts);
  }

  /// These two are for "channel": rigid, with the boundaries inlet, outlet and wall, up to t = 0.1.
  [[nodiscard]] static std::string inflow(const std::string& keys) {
    return "boundary[0].value={ " + keys + " }";
  }

  [[nodiscard]] std::string checked_beat(const std::string& rows) const {
    replace_file(path("rows.csv"), rows);
    return checked({inflow("table = 'rows.csv', period = 1")});
  }
};

TEST_F(CaseInput, ColumnsAreChosenByHeadingOrNumber) {
  copy_case("channel");
  run_case({inflow("table = 'export.csv', columns = ['time (s)', 1]")});
  EXPECT_NEAR(probes()["q_out"].back(), 2, 1e-4);
  copy(path("out/case.toml"), path("written.toml"));
  run_case({"boundary[0].value.columns[1]=pressure (mmHg)"}, "written.toml");
  EXPECT_NEAR(probes()["q_out"].back(), 110, 1e-2);
  expect_refused({inflow("table = 'export.csv'")},
                 {"\"flow (mL/s)\", \"time (s)\", \"pressure (mmHg)\", \"remark\"", "columns = ["});
  for (const std::string columns : {"[0, 1]", "[1]", "[1, 2, 3]", "[1.5, 2]", "'t'"}) {
    expect_refused({inflow("table = 'export.csv', columns = " + columns)},
                   {"must be [TIME, VALUE]"});
  }
}

TEST_F(CaseInput, RepeatedAndUnsortedRowsAreRead) {
  copy_case("channel");
  for (const std::string file : {"repeated.csv", "unsorted.csv"}) {
    run_case({inflow("table = '" + file + "'"), "time.end=0.05"});
    EXPECT_NEAR(probes()["q_out"].back(), 2, 1e-4);
  }
  EXPECT_THAT(text("out/summary.json"), HasSubstr("unsorted.csv:3: the times of 1 row(s)"));
}

TEST_F(CaseInput, OnlyAJumpAtTheWrapIsNamed) {
  copy_case("channel");
  const auto names_a_jump = HasSubstr("periodic table jumps");
  EXPECT_THAT(checked({inflow("table = 'beat.csv', period = 0.2")}),
              HasSubstr("jumps from 1 to 2 where it wraps, at t = 0.2"));
  EXPECT_THAT(checked_beat("0,2\n0.5,3\n0.9999,1\n"), names_a_jump);
  EXPECT_THAT(checked_beat("0,2\n0.5,3\n1.002,1\n"), names_a_jump);
  EXPECT_THAT(checked_beat("0,1\n0.005,1.5\n0.5,2\n0.985,2\n"), names_a_jump);
  EXPECT_THAT(checked_beat("0,2\n0.5,3\n1,5\n1.04,2\n"), names_a_jump);
  EXPECT_THAT(checked_beat("0,2\n0.5,3\n1.02,2\n"), HasSubstr("cut at the period of 1"));
  EXPECT_THAT(checked_beat("0,2\n0.5,3\n1,2.001\n"), Not(names_a_jump));
  EXPECT_THAT(checked_beat("0,2\n0.5,3\n0.8,1\n"), Not(names_a_jump));
  EXPECT_THAT(checked_beat("0,2\n0.01,3\n0.99,1\n"), Not(names_a_jump));
  EXPECT_THAT(checked_beat("0,2\n1,2\n"), Not(names_a_jump));
}

TEST_F(CaseInput, SignIsJudgedByTheContent) {
  copy_case("channel");
  expect_refused({inflow("table = 'inflow.dat'")}, {"is ambiguous", "scale = -1"});
  run_case({inflow("table = 'inflow.dat', scale = -1")});
  EXPECT_NEAR(probes()["q_out"].back(), 2, 1e-4);
  const auto doubts_the_sign = HasSubstr("mean is negative");
  EXPECT_THAT(checked({inflow("table = 'inflow.dat', scale = 1")}), Not(doubts_the_sign));
  EXPECT_THAT(checked({inflow("table = 'inflow.dat', scale = 10")}), HasSubstr("scale = -10"));
  EXPECT_THAT(checked_beat("0 0\n0.5 -2\n1 0\n"), doubts_the_sign);
  EXPECT_THAT(checked_beat("3 2\n0 0\n0.5 2\n1 0\n"), Not(doubts_the_sign));
}

TEST_F(CaseInput, WholeTablesAreReplacedOrAppended) {
  copy_case("channel");
  run_case({"boundary[1]={on='outlet',type='resistance',resistance=100}",
            "probe[3]={name='q_in',field='flow_rate',on='inlet'}", "probe[4].name=u",
            "probe[4].field=flow_rate", "probe[4].on=wall"});
  EXPECT_NEAR(probes()["p_out"].back(), 100, 1);
  EXPECT_NEAR(probes()["q_in"].back(), -1, 1e-12);
  EXPECT_EQ(probes()["u"].back(), 0);
  EXPECT_THAT(checked({"probe=[]", "probe[0]={name='q',field='flow_rate',on='inlet'}"}),
              HasSubstr("probes      1"));
  expect_refused({"boundary[4]={on='wall',type='fixed'}"}, {"has 3", "the index 3 adds one"});
  expect_refused({"boundary[1]=5"}, {"a whole boundary is a table"});
  expect_refused({"boundary[1]={on=outlet}"}, {"not a valid TOML table"});
  expect_refused({"boundary[1]={on='outlet'}"}, {"--set boundary[1].type: this key is required"});
  expect_refused({"boundary.outlet.value=1"}, {"must be an index"});
  expect_refused({"time.step.size=1"}, {"\"step\" is a single value"});
}

TEST_F(CaseInput, AnOverrideDisplacesTheKeysThatItExcludes) {
  copy_case("channel");
  run_case({"output.interval=0.05"});
  EXPECT_THAT(text("out/case.toml"),
              AllOf(HasSubstr("interval = 0.05"), Not(HasSubstr("\nevery"))));
  EXPECT_TRUE(exists(path("out/solution.pvd")));
  copy(path("out/case.toml"), path("written.toml"));
  run_case({"output.every=5", "boundary[0].type=pressure", "boundary[1].type=resistance",
            "boundary[1].resistance=3", "probe[0].where=x < 1e-9", "probe[1].field=pressure",
            "probe[1].at=[0.1, 0.1]"},
           "written.toml");
  EXPECT_THAT(text("out/case.toml"), AllOf(HasSubstr("\nevery = 5"), Not(HasSubstr("interval")),
                                           Not(HasSubstr("profile"))));
  EXPECT_LT(probes()["q_out"].back(), 0);
  expect_refused({"boundary[1].value=1", "boundary[1].type=no_slip"}, {"takes no value"});
}

TEST_F(CaseInput, TheCaseMayComeFromAnyEditor) {
  copy_case("channel");
  std::string whole = text("case.toml");
  replace_file(path("case.toml"), whole + "side\u00A0= 'fluid'\n");
  expect_refused({}, {"case.toml:38", "no-break spaces"});
  std::replace(whole.begin(), whole.end(), '\n', '\r');
  replace_file(path("case.toml"), whole);
  EXPECT_THAT(checked({}), HasSubstr("probes      3"));
}

TEST_F(CaseInput, AWholePairOfModuliDisplacesTheOther) {
  copy_case("uneven-end");
  run_case({"boundary[0].type=fixed", "solid.shear_modulus=2", "solid.lame_lambda=3"});
  EXPECT_THAT(text("out/case.toml"), AllOf(HasSubstr("lame_lambda = 3"), Not(HasSubstr("young"))));
  copy(path("out/case.toml"), path("written.toml"));
  run_case({"solid.bulk_modulus=5"}, "written.toml");
  EXPECT_THAT(text("out/case.toml"),
              AllOf(HasSubstr("shear_modulus = 2\nbulk_modulus = 5"), Not(HasSubstr("lame"))));
  expect_refused({"solid.bulk_modulus=5"}, {"not keys of both pairs"});
  expect_refused({"solid.shear_modulus=2", "solid.bulk_modulus=0"},
                 {"bulk_modulus: must be greater than 0"});
}

TEST_F(CaseInput, AGroupWithoutAUsableFaceIsNamed) {
  write_channel();
  EXPECT_THAT(checked({}), Not(HasSubstr("left out")));
  EXPECT_THAT(checked({"boundary[3].on=['wall_ends', 'interface', 11]", "boundary[3].side=solid",
                       "probe[2].on=['inlet', 'wall_ends']"}),
              AllOf(HasSubstr("\"interface\" is left out, since its faces are on the interface"),
                    HasSubstr("group 11 is left out, since its outer faces are the fluid's"),
                    HasSubstr("probe[2].on: the group \"wall_ends\" is left out")));
}

TEST_F(CaseInput, AnUnevenEndSlides) {
  copy_case("uneven-end");
  expect_refused({}, {"must be flat", "type = \"sliding\""});
  const Words settings{"boundary[0].type=sliding", "solid.body_force=[1.1, 0, -1e3]",
                       "probe[0]={name='d',field='displacement',at=[0.5, 0.5, -0.003]}"};
  run_case(settings);
  // Along the end, the block falls freely.
  EXPECT_NEAR(probes()["d_x"].back(), 0.01 * 0.01 / 2, 1e-5);
  EXPECT_NEAR(probes()["d_z"].back(), 0, 1e-15);
  EXPECT_THAT(text("out/case.toml"), HasSubstr("type = \"sliding\""));
  const Words resume = with_settings({"run", "case.toml", "--out", "out", "--resume"}, settings);
  EXPECT_THAT(call(with_settings(resume, {"boundary[0].type=fixed"})).error,
              HasSubstr("type was sliding"));
}

TEST_F(CaseInput, ASealedPartWithAnInflowIsRefused) {
  copy_case("two-channels");
  expect_refused({}, {"part from (0, 2) to (4, 3)", "net inflow is 1", "\"in_b\""});
}

TEST_F(CaseInput, LayersOnSeparateNodesAreJoined) {
  copy_case("wall-layers");
  run_case({});
  // A clamped beam in plane strain. Shear adds about a tenth.
  const double beam = 1000 * 16 * (1 - 0.3 * 0.3) / (32 * 5e6 * 0.008);
  EXPECT_NEAR(probes()["inner_y"].back(), 1.1 * beam, 0.05 * beam);
  EXPECT_NEAR(probes()["outer_y"].back(), 1.1 * beam, 0.05 * beam);
  EXPECT_THAT(text("out/summary.json"), HasSubstr("20 pair(s) of faces"));
}

}  // namespace
}  // namespace thetafsi::test
