#include "simulation/report.hpp"

#include <gmock/gmock.h>

#include "io/results/distribution.hpp"
#include "post/wall_surface.hpp"
#include "simulation/report/vessel_scene.hpp"

namespace thetafsi {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

/// The tube or the channel, both 5 long, with an outcome that is made up in the case's units.
class MadeUpRun {
 public:
  MadeUpRun(const std::string& example, const std::vector<std::string>& settings)
      : checked_(load_case(THETAFSI_SOURCE "/examples/" + example + ".toml", settings)),
        wall_(checked_->problem) {
    outcome.status = "completed";
    outcome.averaged_from = 1;
    outcome.heartbeat = {1, 0.01, true, 16000, 8000, {{1, 1, {}, 0.2}, {1, 1, 0.03, 0.004}}};
    outcome.openings = {{"inlet", true, {1, 2}, {-1, -1}, {1, 1}, -4e-4, 9000, 1e4, 15000, {}},
                        {"outlet", false, {1, 2}, {1, 1}, {1, 1}, 1e-4, 0, 0, 0, 0.2}};
    end_at(2, 2);
    const auto& [fluid, solid] = checked_->problem.domain.regions;
    const std::vector<Point> wall = fluid.points_of(wall_.fluid_nodes());
    add_part("fluid", fluid.dim, fluid.points, fluid.cell_nodes, {"pressure"});
    add_part("solid", solid.dim, solid.points, solid.cell_nodes, {"von_mises"});
    add_part("wall", fluid.dim - 1, wall, wall_.face_nodes(), {"tawss", "osi", "rrt"});
  }

  void end_at(double end, int steps) {
    samples_.clear();
    for (int k = 0; k <= steps; ++k) {
      samples_.push_back(
          {std::vector<double>(Sample::first_probe + checked_->probes.columns.size(), k % 7)});
      samples_.back().values[Sample::t] = end * k / steps;
    }
  }

  [[nodiscard]] std::string report() const { return report_html(*checked_, outcome, samples_); }

  [[nodiscard]] Scene scene() const {
    const Problem& problem = checked_->problem;
    return vessel_scene({*checked_, outcome, samples_, {problem.spec.units, problem.domain.dim()}});
  }

  [[nodiscard]] double median(const std::string& field) const {
    return distribution_in(scene().surfaces, field).quantile(0.5);
  }

  Outcome outcome;

 private:
  /// Each field is the distance from the inlet.
  void add_part(const char* name, int dim, const std::vector<Point>& points,
                const std::vector<int>& cells, const std::vector<std::string>& fields) {
    std::vector<double> values(points.size());
    const int along = checked_->problem.domain.dim() == 3 ? 2 : 0;
    for (std::size_t k = 0; k < points.size(); ++k) values[k] = points[k][along];
    outcome.fields.push_back({name, dim, points, cells, {}});
    for (const std::string& field : fields) outcome.fields.back().fields.push_back({field, values});
  }

  std::shared_ptr<const CheckedCase> checked_;
  WallSurface wall_;
  std::vector<Sample> samples_;
};

TEST(Report, ShowsTheUnitsOfTheClinic) {
  // 1 mmHg is 133.322 Pa, and 1 Pa is 10 dyn/cm².
  EXPECT_THAT(MadeUpRun("tube", {"units=si"}).report(),
              AllOf(HasSubstr("<b>112.5 / 67.5</b> mmHg"), HasSubstr("asked: 120.0 / 60.0"),
                    HasSubstr("<b>400.0</b> mL/s"), HasSubstr("<td>25.0%</td><td>20.0%</td>"),
                    HasSubstr("within 25.0% of its asked flow"), HasSubstr("Displacement (mm)"),
                    HasSubstr("Time (s)"), Not(HasSubstr("case units"))));
  EXPECT_THAT(MadeUpRun("channel", {"units=cgs"}).report(),
              AllOf(HasSubstr("<b>11.3 / 6.75</b> mmHg"),
                    HasSubstr("<b>4.00e-04</b> mL/s per cm of depth")));
  EXPECT_THAT(MadeUpRun("channel", {}).report(),
              AllOf(HasSubstr("<b>15000 / 9000</b> case units"), Not(HasSubstr("(mmHg)"))));
}

TEST(Report, TakesMediansOverTheWall) {
  for (const char* example : {"tube", "channel"}) {
    MadeUpRun run(example, {"units=cgs"});
    EXPECT_NEAR(run.median(tawss_title), 0.25, 0.003);
    EXPECT_NEAR(run.median("RRT"), 25, 0.3);
    EXPECT_NEAR(run.median(wall_stress_title), 2.5e-4, 3e-6);

    FieldPart& solid = run.outcome.fields[1];
    solid.fields.push_back({"peak_von_mises", std::vector<double>(solid.points.size(), 9e5)});
    EXPECT_THAT(run.report(), AllOf(HasSubstr("<b>90.0</b> kPa"), HasSubstr("at systole")));
  }
}

TEST(Report, DrawsWholeSurfacesAndLabelsTheOpeningsAtTheirCentres) {
  const Scene scene = MadeUpRun("tube", {}).scene();
  // The lumen, the wall's inside, and its outside with both ends. The mesh is a little narrower.
  const std::array exact{5 * pi, 5 * pi, 6 * pi + 2 * pi * (0.36 - 0.25)};
  ASSERT_EQ(scene.surfaces.size(), exact.size());
  for (std::size_t k = 0; k < exact.size(); ++k) {
    double area = 0;
    for (const double part : areas_at_points(scene.surfaces[k])) area += part;
    EXPECT_NEAR(area / exact[k], 0.995, 0.005);
  }
  ASSERT_EQ(scene.labels.size(), 2U);
  EXPECT_EQ(scene.labels[1].text, "outlet");
  EXPECT_LT(norm(scene.labels[1].place - Point{{0, 0, 5}}), 1e-3);
}

TEST(Report, LeadsWithTheVerdictAndTheWarnings) {
  MadeUpRun run("channel", {});
  run.outcome.notes = {"first <warning>", "second warning"};
  const std::string report = run.report();
  std::size_t place = 0;
  for (const char* part : {"not a medical device", "the beats became periodic", "is 0.4%",
                           "first &#60;warning&#62;", "second warning", "Median TAWSS", "<figure",
                           "Flow over the last beat", "<td>3.0%</td>", "Probes", "Krylov"}) {
    place = report.find(part, place);
    ASSERT_NE(place, std::string::npos) << part;
  }
  run.outcome.heartbeat->periodic = false;
  EXPECT_THAT(run.report(), AllOf(HasSubstr("ended before the beats became periodic"),
                                  Not(HasSubstr("notice good"))));
}

TEST(Report, ClaimsNoAveragesOfARunThatFailedBeforeThem) {
  MadeUpRun run("channel", {});
  run.outcome.status = "failed";
  run.outcome.error = "a cell was inverted";
  run.outcome.heartbeat->beats.clear();
  run.end_at(0.5, 2);
  EXPECT_THAT(run.report(), AllOf(HasSubstr("a cell was inverted"), HasSubstr("<figure"),
                                  Not(HasSubstr("TAWSS")), Not(HasSubstr("Mean inflow")),
                                  Not(HasSubstr("last beat")), Not(HasSubstr("notice good"))));
  run.outcome.fields.clear();
  EXPECT_THAT(run.report(), Not(HasSubstr("<figure")));
}

TEST(Report, TakesNoPartOfABeatForAWholeOne) {
  MadeUpRun run("channel", {});
  run.outcome.status = "interrupted";
  run.end_at(1.5, 3);
  EXPECT_THAT(run.report(), AllOf(HasSubstr("from t = 1 to t = 1.5"), HasSubstr("--resume"),
                                  Not(HasSubstr("last beat")), Not(HasSubstr("asked"))));
}

TEST(Report, StaysSmallAndNamesEveryOpeningOfALongRun) {
  constexpr int steps = 50'000;
  MadeUpRun run("channel", {});
  run.end_at(2, steps);
  OpeningHistory outlet = run.outcome.openings.back();
  outlet.t.resize(steps);
  for (int k = 0; k < steps; ++k) outlet.t[k] = 2.0 * k / steps;
  outlet.flow = outlet.pressure = outlet.t;
  for (int k = 1; k < 20; ++k) {
    outlet.name = "outlet_" + std::to_string(k);
    run.outcome.openings.push_back(outlet);
  }
  const std::string report = run.report();
  EXPECT_LT(report.size(), 1'500'000U);
  for (const OpeningHistory& opening : run.outcome.openings) {
    EXPECT_NE(report.find(">" + opening.name + "</text>"), std::string::npos) << opening.name;
  }
}

}  // namespace
}  // namespace thetafsi
