// Several ranks must give the answers of one process, with about its iterations.

#include <vtkDataArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLGenericDataObjectReader.h>

#include "ranks/runs.hpp"

namespace thetafsi::test {
namespace {

using ::testing::HasSubstr;

/// Each array's values by the place of their node, and the number of cells.
struct NodalFields {
  explicit NodalFields(const std::filesystem::path& file) {
    vtkNew<vtkXMLGenericDataObjectReader> reader;
    reader->SetFileName(file.c_str());
    reader->Update();
    vtkUnstructuredGrid& grid = *reader->GetUnstructuredGridOutput();
    cells = grid.GetNumberOfCells();
    for (int k = 0; k < grid.GetPointData()->GetNumberOfArrays(); ++k) {
      vtkDataArray& array = *grid.GetPointData()->GetArray(k);
      std::map<std::array<double, 3>, std::vector<double>> by_place;
      for (vtkIdType node = 0; node < grid.GetNumberOfPoints(); ++node) {
        std::array<double, 3> place{};
        grid.GetPoint(node, place.data());
        by_place[place].assign(array.GetTuple(node),
                               array.GetTuple(node) + array.GetNumberOfComponents());
      }
      std::vector<double>& all = arrays[array.GetName()];
      for (const auto& [place, values] : by_place)
        all.insert(all.end(), values.begin(), values.end());
    }
  }

  vtkIdType cells = 0;
  std::map<std::string, std::vector<double>> arrays;
};

using Answers = RankRuns;

TEST_F(Answers, OfBothExamplesAreThoseOfAnIndependentCode) {
  settings = {"coupling.tolerance=1e-9", "time.end=6e-4", "output.every=0", "--overwrite"};
  for (const std::string example : {"channel", "tube"}) {
    file = "examples/" + example + ".toml";
    Table expected = Table::expected(example);
    for (auto& [name, values] : expected.columns) values.resize(6);
    for (const int ranks : {1, 2, 3, 7}) {
      expect_success(ranks, "out");
      EXPECT_LT(difference(expected, probes()), 1e-6) << example << " on " << ranks;
    }
  }
}

TEST_F(Answers, OfEveryScheme) {
  settings = {"output.every=0", "time.end=0.04", "solver.tolerance=1e-10"};
  for (const Words& method :
       std::vector<Words>{{"coupling.scheme=monolithic"},
                          {"coupling.scheme=loose"},
                          {"coupling.scheme=robin-robin"},
                          {"coupling.scheme=robin-neumann", "coupling.tolerance=1e-8"},
                          {"coupling.criterion=increment", "time.theta=0.7"},
                          {"solver.preconditioner=matrix-free"}})
    expect_those_of_one_process(3, 1e-6, method);
}

// The wall has fewer cells than there are ranks.
TEST_F(Answers, AreTheSameIfRanksHaveNoWall) {
  settings = {"time.end=0.03"};
  const std::string fibrous =
      "solid={ region = 'solid', density = 1.2, model = 'hgo', shear_modulus = 400, k1 = 100, k2 = "
      "1, "
      "fiber_angle = 30, bulk_modulus = 1e5, imaged_pressure = 0.1 }";
  for (const Words& method :
       std::vector<Words>{nonlinear,
                          {"coupling.scheme=monolithic", "solver.preconditioner=matrix-free"},
                          {fibrous, "fluid.moving_domain=true"}})
    expect_those_of_one_process(9, 1e-6, method);
  file = "tests/fixtures/cases/patch/case.toml";
  expect_those_of_one_process(9, 1e-5);
  EXPECT_THAT(text("out/summary.json"), HasSubstr("added mass"));
  EXPECT_THAT(text("out/fields/solid_000000.pvtu"),
              ::testing::Not(::testing::ContainsRegex("(<Piece[^<]*){9}")));
}

TEST_F(Answers, OfAdaptiveStepsOnAMovingDomain) {
  settings = nonlinear;
  expect_those_of_one_process(
      3, 1e-6,
      {"time.adaptive=true", "time.max_step=0.02", "time.tolerance=1e-2", "output.interval=0.05"});
  EXPECT_LT(difference_in("lines/along.csv", "along"), 1e-6);
}

TEST_F(Answers, OfANonlinearHeartbeatWithTunedOutlets) {
  file = "tests/fixtures/heartbeat/branches.toml";
  settings = {"fluid.model=navier-stokes", "fluid.moving_domain=true", "solid.model=neo-hookean",
              "time.step=0.02", "heartbeat.max_beats=2"};
  expect_those_of_one_process(2, 1e-3);
  EXPECT_NEAR(summary_number("/heartbeat/systolic"), summary_in("one")["heartbeat"]["systolic"],
              100);
  EXPECT_THAT(text("out/report.html"), HasSubstr("TAWSS"));
}

TEST_F(Answers, OfAPrestressedLayeredArteryWithShearThinning) {
  file = "tests/fixtures/walls/artery.toml";
  expect_those_of_one_process(3, 1e-4, {"time.end=0.015", "coupling.tolerance=1e-6"});
}

TEST_F(Answers, OfBoundaryLayersWhoseRimsSlide) {
  file = "tests/fixtures/layers/bend.toml";
  expect_those_of_one_process(5, 1e-4, {"time.end=0.02", "coupling.tolerance=1e-6"});
}

TEST_F(Answers, OfSeparateRigidChannelsOfWhichOneIsSealed) {
  file = "tests/fixtures/cases/two-channels/case.toml";
  settings = {"boundary[2].value=0", "fluid.body_force=['y', 't']", "time.end=0.3",
              "solver.tolerance=1e-10"};
  for (const int ranks : {2, 5}) expect_those_of_one_process(ranks, 1e-6);
}

TEST_F(Answers, AreTheSameThroughBuffersOnTheHost) {
  settings = nonlinear;
  settings.insert(settings.end(), {"solver.preconditioner=matrix-free", "time.end=0.03"});
  expect_success(3, "one", {}, {"THETAFSI_MPI_BUFFERS=device"});
  expect_success(3, "out", {}, {"THETAFSI_MPI_BUFFERS=host"});
  EXPECT_EQ(text("out/probes.csv"), text("one/probes.csv"));
}

TEST_F(Answers, InPiecesOpenAsTheFieldsOfOneProcess) {
  settings = {"time.end=0.03",
              "fluid.viscosity={ model = 'carreau-yasuda', zero_shear = 1, infinite_shear = 0.1, "
              "time_constant = 1, power_index = 0.5, yasuda_exponent = 2 }"};
  expect_those_of_one_process(7, 1e-7);
  for (const std::string part : {"fluid", "solid", "wall"}) {
    EXPECT_THAT(text("out/solution.pvd"), HasSubstr("\"fields/" + part + "_000003.pvtu\""));
    const NodalFields whole(path("one/fields/" + part + "_000003.vtu"));
    const NodalFields pieces(path("out/fields/" + part + "_000003.pvtu"));
    EXPECT_EQ(pieces.cells, whole.cells) << part;
    ASSERT_EQ(pieces.arrays.size(), whole.arrays.size()) << part;
    for (const auto& [name, values] : whole.arrays) {
      ASSERT_EQ(pieces.arrays.at(name).size(), values.size()) << name;
      // The residence time magnifies errors where the shear nearly only oscillates.
      EXPECT_LT(difference(values, pieces.arrays.at(name)), name == "rrt" ? 1e-3 : 1e-6) << name;
    }
  }
  expect_success(0, "out", {"--overwrite", "output.every=0"});
  EXPECT_TRUE(std::filesystem::is_empty(path("out/fields")));
}

}  // namespace
}  // namespace thetafsi::test
