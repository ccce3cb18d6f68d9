#include <vtkCell.h>
#include <vtkDataArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkTetra.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridReader.h>

#include <nlohmann/json.hpp>

#include "core/point.hpp"
#include "support/command.hpp"

namespace thetafsi::test {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;
class Outputs : public ::testing::Test, public Command {};

Point point_of(vtkDataSet& grid, vtkIdType index) {
  Point point{};
  grid.GetPoint(index, point.data());
  return point;
}

/// Checks orientation and edge midpoints by VTK's own idea of the cell, and returns the volume.
double check_cells(vtkUnstructuredGrid& grid, int type) {
  vtkDataArray* pressure = grid.GetPointData()->GetArray("pressure");
  double total = 0;
  for (vtkIdType index = 0; index < grid.GetNumberOfCells(); ++index) {
    vtkCell& cell = *grid.GetCell(index);
    EXPECT_EQ(cell.GetCellType(), type);
    std::array<Point, 4> corner{};
    for (int a = 0; a <= cell.GetCellDimension(); ++a)
      corner[a] = point_of(grid, cell.GetPointId(a));
    const double volume = type == VTK_QUADRATIC_TETRA
                              ? vtkTetra::ComputeVolume(corner[0].data(), corner[1].data(),
                                                        corner[2].data(), corner[3].data())
                              : cross(corner[1] - corner[0], corner[2] - corner[0])[2] / 2;
    EXPECT_GT(volume, 0);
    total += volume;
    for (int e = 0; e < cell.GetNumberOfEdges(); ++e) {
      vtkCell& edge = *cell.GetEdge(e);
      const auto at = [&](int k) { return point_of(grid, edge.GetPointId(k)); };
      EXPECT_LT(norm(at(0) + at(1) - 2 * at(2)), 1e-13);
      if (pressure == nullptr) continue;
      const auto p = [&](int k) { return pressure->GetTuple1(edge.GetPointId(k)); };
      EXPECT_NEAR(p(0) + p(1), 2 * p(2), 1e-9);
    }
  }
  return total;
}

/// The first component of a field at a point, by VTK's shape functions.
double interpolate(vtkUnstructuredGrid& grid, const char* name, Point point) {
  int sub = 0;
  Point local{};
  std::array<double, 10> weights{};
  const vtkIdType index =
      grid.FindCell(point.data(), nullptr, -1, 1e-20, sub, local.data(), weights.data());
  if (index < 0) return std::nan("");
  vtkCell& cell = *grid.GetCell(index);
  double sum = 0;
  for (int n = 0; n < cell.GetNumberOfPoints(); ++n) {
    sum += weights[n] * grid.GetPointData()->GetArray(name)->GetComponent(cell.GetPointId(n), 0);
  }
  return sum;
}

TEST_F(Outputs, TubeFieldsReadBackThroughVtkWithTheIndependentValues) {
  run_example("tube", {"output.every=50", "time.end=0.006"});
  EXPECT_THAT(
      text("out/solution.pvd"),
      HasSubstr(R"(timestep="0.006" part="1" name="solid" file="fields/solid_000060.vtu")"));
  const Table expected = Table::expected("tube");
  vtkNew<vtkXMLUnstructuredGridReader> reader;
  reader->SetFileName(path("out/fields/fluid_000060.vtu").c_str());
  reader->Update();
  EXPECT_NEAR(check_cells(*reader->GetOutput(), VTK_QUADRATIC_TETRA), M_PI * 0.25 * 5, 0.1);
  EXPECT_NEAR(interpolate(*reader->GetOutput(), "pressure", {{0, 0, 2.5}}) / expected["p_mid"][59],
              1, 2e-3);
  reader->SetFileName(path("out/fields/solid_000060.vtu").c_str());
  reader->Update();
  EXPECT_NEAR(check_cells(*reader->GetOutput(), VTK_QUADRATIC_TETRA), M_PI * 0.11 * 5, 0.05);
  EXPECT_NEAR(
      interpolate(*reader->GetOutput(), "displacement", {{0.55, 0, 2.5}}) / expected["wall_x"][59],
      1, 2e-3);
}

TEST_F(Outputs, AMovingDomainIsWrittenWhereItIs) {
  run_example("channel", {"fluid.moving_domain=true", "output.every=10", "time.end=0.001",
                          "solid.initial_displacement=[0, '0.01 * sin(pi * x / 5)']",
                          "probe=[{ name = 'wall', field = 'displacement', at = [2.5, 0.5] }]"});
  const Point moved{{2.5 + probes()["wall_x"].back(), 0.5 + probes()["wall_y"].back(), 0}};
  ASSERT_GT(std::abs(moved[1] - 0.5), 1e-3);
  for (const std::string part : {"fluid", "solid", "wall"}) {
    vtkNew<vtkXMLUnstructuredGridReader> reader;
    reader->SetFileName(path("out/fields/" + part + "_000010.vtu").c_str());
    reader->Update();
    vtkDataSet& grid = *reader->GetOutput();
    EXPECT_LT(norm(point_of(grid, grid.FindPoint(moved[0], moved[1], 0)) - moved), 1e-9) << part;
  }
}

// A simple shear by g keeps the volume. So the neo-Hookean stress is mu dev b, with b_xy = g and
// b_xx = 1 + g^2, and von Mises' is mu g sqrt(3 + g^2).
TEST_F(Outputs, ANeoHookeanWallHasItsOwnStress) {
  replace_file(
      path("block.geo"),
      "SetFactory(\"OpenCASCADE\"); Rectangle(1) = {0, 0, 0, 1, 1}; Mesh.MeshSizeMin = 0.3;\n");
  replace_file(path("case.toml"), R"(
    solid = { mesh = "block.geo", model = "neo-hookean", density = 1e-12, shear_modulus = 3, bulk_modulus = 50 }
    boundary = [{ where = "1", type = "displacement", value = ["0.8 * t * y", 0] }]
    time = { step = 0.02, end = 1, theta = 1 }
    coupling.tolerance = 1e-10
    output.every = 50)");
  const Outcome outcome = call({"run", "case.toml", "--out", "out"});
  ASSERT_EQ(outcome.status, 0) << outcome.error;
  vtkNew<vtkXMLUnstructuredGridReader> reader;
  reader->SetFileName(path("out/fields/solid_000050.vtu").c_str());
  reader->Update();
  for (const Point& point : {Point{{0.5, 0.5, 0}}, Point{{0.1, 0.8, 0}}}) {
    EXPECT_NEAR(interpolate(*reader->GetOutput(), "von_mises", point), 3 * 0.8 * std::sqrt(3.64),
                1e-5);
  }
}

TEST_F(Outputs, EveryNodeAndLinePointHasItsOwnValue) {
  run_example(
      "channel",
      {"output.every=1", "time.end=1e-4", "fluid.initial_velocity=['x * x + y', 0]",
       "probe=[{ name = 'u', field = 'velocity', from = [0, 0.1], to = [4, 0.4], points = 7 }]"});
  vtkNew<vtkXMLUnstructuredGridReader> reader;
  reader->SetFileName(path("out/fields/fluid_000000.vtu").c_str());
  reader->Update();
  vtkUnstructuredGrid& grid = *reader->GetOutput();
  EXPECT_NEAR(check_cells(grid, VTK_QUADRATIC_TRIANGLE), 2.5, 1e-12);
  for (vtkIdType k = 0; k < grid.GetNumberOfPoints(); ++k) {
    const Point at = point_of(grid, k);
    const bool is_fixed = at[1] > 0.499 && std::abs(at[0] - 2.5) > 2.499;
    ASSERT_NEAR(grid.GetPointData()->GetArray("velocity")->GetComponent(k, 0),
                is_fixed ? 0 : at[0] * at[0] + at[1], 1e-13);
  }
  const Table line = Table::read(path("out/lines/u.csv"));
  ASSERT_EQ(line.rows(), 14U);
  for (int k = 0; k < 7; ++k) {
    EXPECT_NEAR(line["u_x"][k], std::pow(4 * k / 6.0, 2) + 0.1 + 0.05 * k, 1e-12);
    EXPECT_NEAR(line["distance"][k], std::hypot(4, 0.3) * k / 6, 1e-12);
  }
  EXPECT_THAT(text("out/summary.json"), HasSubstr("first two steps use theta = 1"));
}

TEST_F(Outputs, SummaryHistoryAndProgressDescribeTheRun) {
  write_channel("end = 0.012", "end = 0.00125");
  const Outcome outcome = call({"run", "case.toml", "--out", "out"});
  EXPECT_THAT(outcome.out, HasSubstr("step 13/13  t = 0.00125  sub-iterations"));
  const nlohmann::json json = summary();
  EXPECT_EQ(json["format"], 1);
  EXPECT_EQ(json["status"], "completed");
  EXPECT_EQ(json["steps"], 13);
  EXPECT_EQ(json["unknowns"], 2 * 101 * 27 + 51 * 11);
  EXPECT_GT(json["peak_memory_mb"], 1);
  EXPECT_EQ(probes().rows(), 14U);
  const Table history = Table::read(path("out/history.csv"));
  EXPECT_NEAR(history["size"].back(), 5e-5, 1e-15);
  double gained = 0;
  for (int k = 0; k < 13; ++k) {
    gained += history["work"][k] - history["dissipation"][k] + history["energy_defect"][k];
    EXPECT_LT(std::abs(history["energy_defect"][k]), 1e-3 * history["energy"][k]);
  }
  EXPECT_NEAR(gained / history["energy"].back(), 1, 1e-12);
}

TEST_F(Outputs, StoredCaseRunsAgainFromAnywhere) {
  run_example("channel", {"time.end=5e-4", "coupling.tolerance=1e-10", "fluid.viscosity=0.5"});
  EXPECT_THAT(text("out/case.toml"), HasSubstr("theta = 0.5"));
  EXPECT_EQ(call({"run", "out/case.toml", "--quiet"}).out, "");
  EXPECT_EQ(text("case-out/case.toml"), text("out/case.toml"));
  EXPECT_LT(difference(probes(), Table::read(path("case-out/probes.csv"))), 1e-7);
}

TEST_F(Outputs, OnlyOurOwnFilesAreEverReplaced) {
  run_example("channel", {"time.end=2e-4", "output.every=1"});
  replace_file(path("out/fields/mine.vtu"), "mine");
  write_channel();
  const Outcome again = call({"run", "case.toml", "--out", "out"});
  EXPECT_EQ(again.status, 2);
  EXPECT_THAT(again.error, HasSubstr("--overwrite"));
  EXPECT_EQ(call({"run", "case.toml", "--out", "out", "--overwrite", "--set", "time.end=0"}).status,
            2);
  EXPECT_EQ(probes().rows(), 3U);
  EXPECT_THAT(call({"run", "case.toml", "--out", ".", "--overwrite"}).error,
              HasSubstr("not written by a run"));
  EXPECT_EQ(call({"run", "case.toml", "--out", "case.toml/out"}).status, 4);

  run_example("channel", {"time.end=1e-4"});
  EXPECT_FALSE(exists(path("out/fields/fluid_000002.vtu")));
  EXPECT_EQ(text("out/fields/mine.vtu"), "mine");
}

TEST_F(Outputs, AFailedSolveNamesItsPlaceAndKeepsWhatCameBefore) {
  write_channel("t <= 0.003 ?", "t < 3e-4 ? 0 : t <= 0.003 ?");
  const std::vector<std::pair<Words, std::string>> failures{
      {{"coupling.max_iterations=2"}, "the coupling did not converge in 2"},
      {{"solver.max_iterations=1", "solver.preconditioner=matrix-free"},
       "the fluid solve did not converge"},
      {{"solid.body_force=[0, 't < 3e-4 ? 0 : log(-x)']"},
       "the solid solve met a value that is not finite"}};
  for (const auto& [settings, message] : failures) {
    Words arguments{"run", "case.toml", "--out", "out", "--overwrite"};
    for (const std::string& setting : settings)
      arguments.insert(arguments.end(), {"--set", setting});
    const Outcome outcome = call(arguments);
    EXPECT_EQ(outcome.status, 3);
    EXPECT_THAT(outcome.error, HasSubstr("step 4 (t = 0.0004): " + message));
    EXPECT_EQ(summary()["status"], "failed");
    EXPECT_EQ(probes().rows(), 4U);
    EXPECT_THAT(text("out/solution.pvd"), HasSubstr("fluid_000002.vtu"));
    EXPECT_THAT(text("out/report.html"), HasSubstr(message));
  }
}

TEST_F(Outputs, NamesBecomeNeitherMarkupNorFormulasNorPaths) {
  run_example("channel",
              {"time.end=1e-4",
               "probe=[{ name = '=<script>a,b', field = 'flow_rate', on = 'inlet' },"
               "{ name = '../../up', field = 'pressure', from = [0, 0], to = [1, 0] }]"});
  EXPECT_THAT(text("out/probes.csv"), ::testing::StartsWith("t,\"'=<script>a,b\"\n"));
  EXPECT_THAT(text("out/report.html"), HasSubstr("=&#60;script&#62;a,b"));
  std::string report = text("out/report.html");
  const std::string own_script = "<script type=\"module\">";
  if (const std::size_t at = report.find(own_script); at != std::string::npos) {
    report.erase(at, own_script.size());
  }
  EXPECT_THAT(report, Not(HasSubstr("<script")));
  EXPECT_TRUE(exists(path("out/lines/%2E.%2F..%2Fup.csv")));
}

TEST_F(Outputs, CheckAndInfoDescribeWithoutWriting) {
  write_channel();
  const Outcome checked = call({"check", "case.toml"});
  EXPECT_EQ(checked.status, 0);
  for (const char* part : {"1000 cells", "quality", "axis: symmetry on 50 faces",
                           "traction-free on 50", "alpha 1363", "memory"}) {
    EXPECT_THAT(checked.out, HasSubstr(part));
  }
  EXPECT_FALSE(exists(path("case-out")));
  EXPECT_THAT(call({"info"}).out, HasSubstr("vector width"));
  EXPECT_THAT(call({"--version"}).out, ::testing::MatchesRegex("thetafsi [0-9.]+\n"));
}

}  // namespace
}  // namespace thetafsi::test
