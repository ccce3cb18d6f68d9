#include <complex>
#include <nlohmann/json.hpp>

#include "core/point.hpp"
#include "support/command.hpp"

namespace thetafsi::test {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

class Heartbeats : public ::testing::Test, public Command {
 public:
  static constexpr double mmhg = 1333.22387415;
  /// Of inflow.csv, by the trapezoidal rule.
  static constexpr double mean_inflow = 4.2;

  /// On one thread, where also the GPU loop repeats its bits. Words with "=" are settings.
  static Words command_for(const std::string& file, const Words& words, const char* out = "out") {
    const bool is_fixture = file.find('/') == std::string::npos;
    Words arguments{
        "run",       is_fixture ? source("tests/fixtures/heartbeat/" + file + ".toml") : file,
        "--out",     out,
        "--threads", "1"};
    for (const std::string& word : words) {
      if (word.find('=') != std::string::npos) arguments.emplace_back("--set");
      arguments.push_back(word);
    }
    if (std::count(words.begin(), words.end(), "--resume") == 0)
      arguments.emplace_back("--overwrite");
    return arguments;
  }

  /// Returns what it prints.
  std::string run(const std::string& file, const Words& words = {}, const char* out = "out") {
    const Outcome outcome = call(command_for(file, words, out));
    EXPECT_EQ(outcome.status, 0) << outcome.error;
    return outcome.out;
  }

  static Words with(Words words, const Words& more) {
    words.insert(words.end(), more.begin(), more.end());
    return words;
  }

  [[nodiscard]] double share_of(const std::string& outlet, double inflow = mean_inflow) const {
    return summary_number("/boundaries/" + outlet + "/mean_flow") / inflow;
  }

  /// Within the default tolerance of 1%.
  void expect_wanted_pressures(int most_beats) const {
    EXPECT_EQ(summary()["heartbeat"]["periodic"], true);
    EXPECT_LE(summary_number("/heartbeat/beats"), most_beats);
    EXPECT_NEAR(summary_number("/heartbeat/systolic") / mmhg, 120, 1.2);
    EXPECT_NEAR(summary_number("/heartbeat/diastolic") / mmhg, 80, 1.2);
    EXPECT_EQ(summary_number("/heartbeat/systolic"),
              summary_number("/boundaries/inlet/max_pressure"));
  }

  void expect_same_as_whole() const {
    for (const std::string file : {"probes.csv", "history.csv", "case.toml"})
      EXPECT_EQ(text("out/" + file), text("whole/" + file)) << file;
    const nlohmann::json whole = nlohmann::json::parse(text("whole/summary.json"));
    for (const char* key : {"heartbeat", "boundaries", "wall_shear_stress"})
      EXPECT_EQ(summary()[key], whole[key]) << key;
  }
};

TEST_F(Heartbeats, ReachTheWantedPressuresAndTheSharesOfTheAreas) {
  for (const Words& settings :
       std::vector<Words>{{},
                          {"fluid.model=navier-stokes", "fluid.moving_domain=true",
                           "solid.model=neo-hookean", "fluid.viscosity=0.2"},
                          {"time.adaptive=true", "time.tolerance=1e-2", "output.interval=0.3"},
                          {"coupling.scheme=monolithic", "time.step=0.0077"},
                          {"solid.imaged_pressure=0"}}) {
    SCOPED_TRACE(::testing::PrintToString(settings));
    EXPECT_THAT(run("branches", settings), HasSubstr("beat 2: "));
    expect_wanted_pressures(3);
    EXPECT_NEAR(share_of("end"), 0.6 / 1.2, 0.01 * 0.6 / 1.2);
    EXPECT_NEAR(share_of("narrow"), 0.2 / 1.2, 0.01 * 0.2 / 1.2);
    EXPECT_THAT(probes()["t"], ::testing::IsSupersetOf({0.8, 1.6}));
    EXPECT_NEAR(probes()["t"].back(), 0.8 * summary_number("/heartbeat/beats"), 1e-12);
  }
}

TEST_F(Heartbeats, TuneSomeOutletsBesideOthersAndBesideASecondInlet) {
  const std::string coronary =
      "boundary[2]={ on = 'wide', type = 'coronary', arterial_resistance = 5e4, "
      "microvascular_resistance = 1e5, venous_resistance = 2e4, arterial_capacitance = 1e-6, "
      "myocardial_capacitance = 1e-5, myocardial_pressure = '4e4 * (1 - cos(2 * pi * t / 0.8))' }";
  for (const std::string& other :
       Words{coronary, "boundary[2]={ on = 'wide', type = 'resistance', resistance = 1.7e5 }"}) {
    run("branches", {other, "boundary[3].flow_share=0.07"});
    expect_wanted_pressures(3);
    EXPECT_NEAR(share_of("narrow"), 0.07, 0.0007);
    const double ohms_flow = summary_number("/boundaries/wide/mean_pressure") / 1.7e5;
    EXPECT_NEAR(summary_number("/boundaries/wide/mean_flow") / ohms_flow, 1, 0.01);
  }
  run("branches", {"boundary[2]={ on = 'wide', type = 'flow_rate', value = 1 }",
                   "boundary[1].flow_share=0.6", "boundary[3].flow_share=0.4"});
  expect_wanted_pressures(3);
  EXPECT_NEAR(share_of("narrow", mean_inflow + 1), 0.4, 0.004);
}

TEST_F(Heartbeats, TuneARigidVesselInSiUnits) {
  run("rigid", {"units=si", "mesh.scale=cm", "fluid.density=1060", "fluid.viscosity=4 * cP",
                "boundary[0].value=(5 + 3 * sin(2 * pi * t)) * cm^2",
                "boundary[1]={ on = 'end', type = 'windkessel' }", "heartbeat.systolic=120 * mmHg",
                "heartbeat.diastolic=80 * mmHg"});
  EXPECT_EQ(summary()["heartbeat"]["periodic"], true);
  EXPECT_NEAR(summary_number("/heartbeat/systolic") / 133.322, 120, 1.2);
  EXPECT_NEAR(summary_number("/heartbeat/diastolic") / 133.322, 80, 1.2);
}

// Left to itself, this Windkessel would lose 5% of its error in a beat.
TEST_F(Heartbeats, BringASlowWindkesselToItsPeriodicPressure) {
  const double swing = 3 * std::abs(1e3 + 2e4 / std::complex<double>(1, 2 * pi * 20));
  for (const Words& start : std::vector<Words>{{}, {"boundary[1].initial_pressure=0"}}) {
    run("rigid", with(start, {"heartbeat.tolerance=1e-3"}));
    EXPECT_EQ(summary()["heartbeat"]["periodic"], true);
    EXPECT_LE(summary_number("/heartbeat/beats"), start.empty() ? 2 : 4);
    EXPECT_EQ(summary()["steps"], 100 * summary_number("/heartbeat/beats"));
    EXPECT_NEAR(summary_number("/boundaries/end/mean_pressure"), 105'000, 100);
    EXPECT_NEAR(summary_number("/boundaries/end/max_pressure"), 105'000 + swing, 100);
    EXPECT_NEAR(summary_number("/boundaries/end/min_pressure"), 105'000 - swing, 100);
    EXPECT_NEAR(summary_number("/boundaries/end/mean_flow"), 5, 1e-3);
  }
}

TEST_F(Heartbeats, EstimateWhatRemainsAndSayThatItIsTooMuch) {
  // The capacitor starts 20,000 low, and its mean over the beat is 19,500 low, of a peak of
  // 108,000.
  const std::string printed =
      run("rigid", {"boundary[1].initial_pressure=79520", "heartbeat.max_beats=1"});
  EXPECT_THAT(printed, HasSubstr("about 18% from the periodic state"));
  EXPECT_THAT(printed, HasSubstr("note: the run is not periodic"));
  EXPECT_EQ(summary()["heartbeat"]["periodic"], false);

  run("branches", {"heartbeat.tolerance=1e-6", "heartbeat.max_beats=2"});
  EXPECT_EQ(summary()["heartbeat"]["periodic"], false);
  EXPECT_THAT(summary()["notes"].dump(), HasSubstr("raise heartbeat.max_beats"));
  run("branches", {"time.end=0.05"});
  EXPECT_EQ(summary()["steps"], 5);
  EXPECT_EQ(summary()["heartbeat"]["beats"], 0);
  EXPECT_THAT(summary()["notes"].dump(), HasSubstr("time.end falls within beat 1"));
}

TEST_F(Heartbeats, RunAFlowThatPressuresDrive) {
  run("rigid",
      {"boundary[0]={ on = 'inlet', type = 'pressure', value = '1e5 + 1e4 * sin(2 * pi * t)' }",
       "heartbeat.tolerance=1e-3"});
  EXPECT_EQ(summary()["heartbeat"]["periodic"], true);
  // The channel's own resistance, 12 mu L / H^3, is 111.
  EXPECT_NEAR(summary_number("/boundaries/end/mean_flow"), 1e5 / 21'111, 0.02);
}

TEST_F(Heartbeats, SayThatAWallIsTooSoftForThePulse) {
  EXPECT_THAT(run("branches", {"solid.spring=1.5e6"}), HasSubstr("note: by the reduced model"));
  EXPECT_THAT(summary()["notes"].dump(), HasSubstr("120.0/80.0 mmHg cannot be reached"));
  EXPECT_THAT(summary()["notes"].dump(), HasSubstr("own compliance"));
  const double sum = summary_number("/heartbeat/systolic") + summary_number("/heartbeat/diastolic");
  EXPECT_NEAR(sum / 2 / mmhg, 100, 1.2);
}

TEST_F(Heartbeats, WriteACaseWhoseOutletsGiveThePressuresWithoutTuning) {
  run("branches", {"boundary[1].flow_share=0.7"}, "tuned");
  run("tuned/case.toml");
  expect_wanted_pressures(2);
  std::string frozen = text("tuned/case.toml");
  const std::size_t start = frozen.find("systolic");
  frozen.erase(start, frozen.find("tolerance", start) - start);
  replace_file(path("frozen.toml"), frozen);
  run("./frozen.toml");
  expect_wanted_pressures(2);
  EXPECT_NEAR(share_of("end"), 0.7, 0.007);
  const auto outlets = [](const std::string& text) {
    return text.substr(text.find("[[boundary]]"));
  };
  EXPECT_EQ(outlets(text("out/case.toml")), outlets(frozen));
}

TEST_F(Heartbeats, ResumeBitForBitAcrossTheirCorrections) {
  for (const Words& method : std::vector<Words>{
           {},
           {"solver.preconditioner=matrix-free"},
           {"fluid.model=navier-stokes", "fluid.moving_domain=true", "fluid.viscosity=0.2"}}) {
    SCOPED_TRACE(::testing::PrintToString(method));
    const Words settings =
        with(method, {"time.step=0.04", "heartbeat.tolerance=1e-6", "heartbeat.max_beats=3"});
    run("branches", settings, "whole");
    // Within the first beat, at its end, within an infusion, and by a looser tolerance.
    run("branches", with(settings, {"time.end=0.3"}));
    run("branches", with(settings, {"heartbeat.max_beats=1", "--resume"}));
    run("branches", with(settings, {"time.end=0.88", "--resume"}));
    run("branches", with(settings, {"heartbeat.tolerance=0.5", "--resume"}));
    EXPECT_THAT(run("branches", with(settings, {"heartbeat.tolerance=0.5", "--resume"})),
                Not(HasSubstr("beat 3")));
    EXPECT_THAT(run("out/case.toml", {"heartbeat.tolerance=1e-6", "--resume"}),
                HasSubstr("resuming after step 40"));
    run("branches", with(settings, {"--resume"}));
    expect_same_as_whole();
  }
}

TEST_F(Heartbeats, ResumeAdaptiveStepsBitForBit) {
  const Words settings{"time.adaptive=true", "time.tolerance=1e-2", "heartbeat.max_beats=3",
                       "heartbeat.tolerance=1e-6"};
  run("branches", settings, "whole");
  run("branches", with(settings, {"heartbeat.tolerance=0.5"}));
  run("branches", with(settings, {"--resume"}));
  expect_same_as_whole();
}

TEST_F(Heartbeats, ResumeWithAnotherStepButNotWithOtherTargets) {
  run("branches", {"time.end=0.33"});
  for (const auto& [setting, name] : std::vector<std::pair<std::string, std::string>>{
           {"heartbeat.diastolic=1e5", "heartbeat.systolic was"},
           {"heartbeat.period=1.6", "heartbeat.period was 0.8"},
           {"boundary[1].flow_share=0.4", "boundary[1].flow_share"}})
    expect_refusal(command_for("branches", {setting, "--resume"}), {name});
  run("branches", {"time.step=0.008", "--resume"});
  EXPECT_THAT(probes()["t"], ::testing::IsSupersetOf({0.33, 0.336, 0.8, 1.6}));
  expect_wanted_pressures(3);
}

TEST_F(Heartbeats, ResumeAfterASolveThatFailedJustAfterACorrection) {
  run("branches", {"heartbeat.max_beats=1"});
  const Words failing{"coupling.max_iterations=1", "--resume"};
  EXPECT_EQ(call(command_for("branches", failing)).status, 3);
  EXPECT_EQ(summary()["heartbeat"]["beats"], 1);
  // The first step rises from rest, and so lacks half of its 2 mL/s.
  EXPECT_NEAR(share_of("inlet"), -1 + 0.01 / (0.8 * mean_inflow), 1e-9);
  run("branches", {"--resume"});
  run("branches", {}, "whole");
  expect_same_as_whole();
}

TEST_F(Heartbeats, AreDescribedByCheck) {
  const Outcome outcome = call({"check", source("tests/fixtures/heartbeat/branches.toml")});
  EXPECT_THAT(outcome.out, HasSubstr("heartbeat   period 0.8"));
  EXPECT_THAT(outcome.out, HasSubstr("expects 120.0/80.0 mmHg at inlet"));
  EXPECT_THAT(outcome.out, HasSubstr("wide: 33.3% of the inflow, first with proximal_resistance"));
}

TEST_F(Heartbeats, RefuseWhatCannotBeDone) {
  const std::string bare = "boundary[1]={ on = 'end', type = 'windkessel' }";
  for (const auto& [file, settings, part] :
       std::vector<std::tuple<std::string, Words, std::string>>{
           {"branches", {"heartbeat.systolic=1e5"}, "must exceed heartbeat.diastolic"},
           {"branches", {"heartbeat.period=1"}, "repeats every 0.8"},
           {"branches", {"heartbeat.max_beats=0"}, "heartbeat.max_beats"},
           {"branches", {"time.step=0.2"}, "too long for a heartbeat"},
           {"branches", {"output.average_from=0.8"}, "averages cover the last beat"},
           {"branches", {"boundary[0].value=4"}, "heartbeat.period: this key is required"},
           {"branches", {"boundary[0].value.scale=0"}, "need a mean flow into the vessel"},
           {"branches", {"boundary[1].flow_share=30"}, "write 0.3 for 30%"},
           {"branches",
            {"boundary[1].flow_share=0.6", "boundary[2].flow_share=0.4"},
            "leaves nothing"},
           {"branches",
            {"boundary[1].flow_share=0.3", "boundary[2].flow_share=0.3",
             "boundary[3].flow_share=0.3"},
            "add up to 0.9, but must add up to 1"},
           {"branches",
            {"boundary[1].capacitance=1e-5"},
            "proximal_resistance: this key is required"},
           {"branches", {"boundary[1].distal_pressure=2e5"}, "no flow would leave"},
           {"branches",
            {"boundary[1]={ on = 'end', type = 'pressure', value = 0 }"},
            "sets the pressure itself"},
           {"branches",
            {"boundary[1]={ on = 'end', type = 'resistance', resistance = 100 }"},
            "take all of the inflow"},
           {"rigid", {"heartbeat.systolic=2"}, "heartbeat.diastolic: this key is required"},
           {"rigid", {"heartbeat.systolic=2", "heartbeat.diastolic=1"}, "no outlet can be tuned"},
           {"rigid", {bare}, "unless [heartbeat] has the systolic and diastolic"},
           {"rigid", {"boundary[1].flow_share=1"}, "only a tuned outlet"},
           {"rigid",
            {"boundary[0].value=1", "boundary[1]={ on = 'end', type = 'flow_rate', value = -1 }"},
            "needs an outlet"},
           {source("tests/fixtures/cases/two-channels/case.toml"),
            {"heartbeat.period=1", "boundary[2]={ on = 'in_b', type = 'no_slip' }"},
            "2 separate parts"}})
    expect_refusal(command_for(file, settings, "case-out"), {part});
}

TEST_F(Heartbeats, AreNotNeededForTheFiguresOfTheBoundaries) {
  std::string plain = read_text_file(source("tests/fixtures/heartbeat/rigid.toml"));
  plain.erase(plain.find("heartbeat.period = 1"), std::string("heartbeat.period = 1").size());
  replace_file(path("plain.toml"), plain);
  run("./plain.toml",
      {"mesh.file=" + source("tests/fixtures/heartbeat/branches.geo"), "boundary[0].value=4 * t",
       "boundary[1].type=resistance", "boundary[1].resistance=1e6", "time.end=1", "time.step=0.1",
       "output.average_from=0.45"});
  EXPECT_FALSE(summary().contains("heartbeat"));
  EXPECT_EQ(summary()["ranks"], 1);
  EXPECT_EQ(summary()["boundaries"].size(), 2U);
  EXPECT_NEAR(summary_number("/boundaries/inlet/mean_flow"), -2.9, 1e-9);
  EXPECT_NEAR(summary_number("/boundaries/end/mean_flow"), 2.9, 1e-3);
  EXPECT_NEAR(summary_number("/boundaries/end/min_pressure"), 2e6, 1e3);
  EXPECT_NEAR(summary_number("/boundaries/end/mean_pressure"), 2.9e6, 1e3);
  EXPECT_NEAR(summary_number("/boundaries/end/max_pressure"), 4e6, 1e3);
}

}  // namespace
}  // namespace thetafsi::test
