// What a run with a heartbeat hands to its report.

#include <gmock/gmock.h>

#include "simulation/run.hpp"
#include "support/table.hpp"

namespace thetafsi::test {
namespace {

std::vector<double> field_named(const std::vector<FieldPart>& parts, const std::string& name) {
  for (const FieldPart& part : parts) {
    for (const NamedField& field : part.fields) {
      if (field.name == name) return field.values;
    }
  }
  throw std::out_of_range(name);
}

/// The first beat has more flow and higher pressures than the others.
std::shared_ptr<const CheckedCase> case_with_a_strong_first_beat() {
  return load_case(THETAFSI_SOURCE "/tests/fixtures/heartbeat/branches.toml",
                   {"boundary[0].value=(4 + 3 * sin(2 * pi * t / 0.8)) * (t < 0.4 ? 1 + sin(pi * t "
                    "/ 0.4)^2 : 1)",
                    "heartbeat.period=0.8", "time.theta=1", "time.step=0.02"});
}

TEST(LastBeat, AloneMakesTheAveragesAndThePeakStress) {
  thetafsi::Run run(case_with_a_strong_first_beat());
  constexpr int steps = 40;
  std::vector<double> tawss;
  std::vector<double> stress;
  double peak = 0;
  double first_peak = 0;
  for (int step = 0; !run.method().finished(); ++step) {
    run.step();
    const std::vector<FieldPart> fields = run.final_fields();
    const std::vector<double> shear = field_named(fields, "wall_shear_stress");
    if (step == steps) first_peak = peak;
    if (step % steps == 0) tawss.assign(shear.size() / 2, peak = 0);
    // With theta = 1, the stress at a step's end is the one that is averaged.
    for (std::size_t k = 0; k < tawss.size(); ++k)
      tawss[k] += std::hypot(shear[2 * k], shear[2 * k + 1]) / steps;
    if (run.probes().front() <= peak) continue;
    peak = run.probes().front();
    stress = field_named(fields, "von_mises");
  }
  EXPECT_TRUE(run.heartbeat()->outcome().periodic);
  EXPECT_LT(difference(tawss, field_named(run.final_fields(), "tawss")), 1e-12);
  EXPECT_EQ(field_named(run.final_fields(), "peak_von_mises"), stress);
  EXPECT_NE(peak, first_peak);

  const std::vector<OpeningHistory> openings = run.openings();
  ASSERT_EQ(openings.size(), 4U);
  EXPECT_TRUE(openings[0].is_inlet);
  EXPECT_FALSE(openings[0].wanted_share);
  EXPECT_NEAR(openings[0].mean_flow, -4, 1e-9);
  EXPECT_NEAR(openings[0].max_pressure, peak, 1e-9 * peak);
  EXPECT_EQ(length(openings[0].t), run.summary().steps);
  EXPECT_FALSE(openings[1].is_inlet);
  EXPECT_NEAR(openings[1].wanted_share.value_or(0), 0.5, 1e-3);
}

}  // namespace
}  // namespace thetafsi::test
