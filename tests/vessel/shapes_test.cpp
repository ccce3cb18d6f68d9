// The mesh of a straight pipe, against the cylinder's measures.

#include "vessel/modelled.hpp"

namespace thetafsi::test {
namespace {

constexpr double pipe_radius = 2;

/// Along z from 0 to 16, with no points between its ends, as a CAD program saves it. Its upper end
/// rises by `slope` along x, and its section is stretched by `oval` along y.
Surface drawn_pipe(bool capped, double slope = 0, double oval = 1) {
  constexpr int sides = 120;
  Surface pipe;
  for (int k = 0; k < 2 * sides; ++k) {
    const double x = pipe_radius * std::cos(2 * pi * k / sides);
    pipe.add(
        {{x, oval * pipe_radius * std::sin(2 * pi * k / sides), k < sides ? 0 : 16 + slope * x}});
  }
  for (int k = 0; k < sides; ++k) {
    const int next = (k + 1) % sides;
    pipe.triangles.insert(pipe.triangles.end(),
                          {{k, next, next + sides}, {k, next + sides, k + sides}});
    if (capped && k > 0 && next > 0)
      pipe.triangles.insert(pipe.triangles.end(), {{0, next, k}, {sides, k + sides, next + sides}});
  }
  return pipe;
}

double length_of(const VesselModel& model) {
  return norm(model.openings.at(0).centre - model.openings.at(1).centre);
}

double from_axis(const Point& point) {
  return std::hypot(point[0], point[1]);
}

TEST(VesselShapes, CurvedCellsHaveTheCylindersVolumes) {
  for (const bool capped : {false, true}) {
    VesselOptions options;
    options.wall_layers = 2;
    options.thickness = "0.5";
    const VesselModel model = modelled(drawn_pipe(capped), options);
    EXPECT_NEAR(length_of(model), 16, 1e-3);
    // Straight cells of this size would miss 5%.
    EXPECT_NEAR(volume_of(model.mesh, model.mesh.blood) / (16 * pi * 4), 1, 0.01);
    EXPECT_NEAR(volume_of(model.mesh, model.mesh.wall.at(0)) / (16 * pi * (2.25 * 2.25 - 4)), 1,
                0.01);
    EXPECT_NEAR(volume_of(model.mesh, model.mesh.wall.at(1)) / (16 * pi * (6.25 - 2.25 * 2.25)), 1,
                0.01);
    for (const Triangle& face : model.mesh.lumen_wall)
      ASSERT_NEAR(from_axis(model.mesh.middle(face[0], face[1])), pipe_radius, 0.01 * pipe_radius);
    for (const Triangle& face : model.mesh.wall_ends)
      ASSERT_NEAR(std::abs(model.mesh.middle(face[0], face[1])[2] - 8), 8, 1e-9);
  }
}

TEST(VesselShapes, CellsAndTheWallFollowTheLocalRadius) {
  for (const double size : {0.4, 0.7}) {
    Scan scan({{{}, {{0, 0, -24}}, 3}, {{}, {{0, 0, 14}}, 1}}, 4);
    VesselOptions options;
    options.size = size;
    options.thickness = "0.1r";
    const VesselModel model = modelled(scan.surface(0.3, Ends::open), options);
    for (const Tube& tube : scan.tubes) {
      std::vector<double> edges;
      std::vector<double> thicknesses;
      for (int t = 0; t < length(model.lumen.triangles); ++t) {
        if (norm(model.lumen.centre(t) - tube.end) > 3 * tube.radius) continue;
        edges.push_back(model.lumen.edge_length(t, 0));
        thicknesses.push_back(model.thicknesses[model.lumen.triangles[t][0]]);
      }
      EXPECT_NEAR(median_of(edges) / (size * tube.radius), 1, 0.15);
      EXPECT_NEAR(median_of(thicknesses) / (0.1 * tube.radius), 1, 0.03);
    }
  }
}

TEST(VesselShapes, AnOvalsRadiusLiesBetweenItsHalfAxes) {
  // The inscribed ball has a radius of 1 at the narrow sides, and of 2 at the wide ones.
  const VesselModel model = modelled(drawn_pipe(false, 0, 2));
  for (const double radius : model.lumen.radii)
    ASSERT_THAT(radius, ::testing::AllOf(::testing::Ge(0.98 * 2), ::testing::Le(4)));
}

TEST(VesselShapes, AnArrayGivesTheThickness) {
  const Surface pipe = drawn_pipe(false);
  std::vector<double> thickness;
  for (const Point& point : pipe.points) thickness.push_back(0.2 + point[2] / 40);
  VesselOptions options;
  options.thickness = "thickness";
  const VesselModel model = modelled(pipe, options, thickness);
  for (const Triangle& face : model.mesh.tissue) {
    const Point& point = model.mesh.points[face[0]];
    ASSERT_NEAR(from_axis(point), pipe_radius + 0.2 + point[2] / 40, 0.02);
  }
}

TEST(VesselShapes, AnObliqueEndIsCutSquare) {
  for (const bool capped : {false, true}) {
    const VesselModel model = modelled(drawn_pipe(capped, 1));
    EXPECT_THAT(model.notes, has_note("oblique"));
    EXPECT_NEAR(length_of(model), 16 - pipe_radius, 0.1);
    for (const NamedEnd& opening : model.openings)
      EXPECT_NEAR(opening.diameter(), 2 * pipe_radius, 0.04);
  }
}

TEST(VesselShapes, ExtensionsAreRoundAndKeepTheArea) {
  VesselOptions options;
  options.extend = 2.5;
  const VesselModel model = modelled(drawn_pipe(false, 0, 1.44), options);
  const double radius = 1.2 * pipe_radius;
  EXPECT_NEAR(length_of(model), 16 + 2 * 2.5 * 2 * radius, 0.05);
  for (const std::vector<int>& rim : model.lumen.rims) {
    for (const int point : rim)
      EXPECT_NEAR(from_axis(model.lumen.points[point]), radius, 0.01 * radius);
  }
}

TEST(VesselShapes, NoOptionSwapsOpeningsOfNearlyOneSize) {
  Scan scan = Scan::pipe(6, 2, 12);
  const Surface surface = scan.surface(0.4, Ends::open, /*mask=*/true);
  const VesselModel first = modelled(surface);
  EXPECT_THAT(first.notes, has_note("nearly the same area"));
  for (const double size : {0.55, 0.6, 0.7, 0.8, 0.9}) {
    VesselOptions options;
    options.size = size;
    options.extend = size - 0.55;
    EXPECT_LT(norm(modelled(surface, options).openings[0].centre - first.openings[0].centre), 2)
        << size;
  }
}

TEST(VesselShapes, TheMadeUpFlowThroughATightStenosisIsOfHumanSpeed) {
  const VesselModel model =
      modelled(marching_cubes({{{-4, -4, -10}}, {{4, 4, 10}}}, 0.25, [](const Point& point) {
        return from_axis(point) - 3 + 2.25 * std::exp(-point[2] * point[2] / 8);
      }));
  const double peak = *std::max_element(model.inflow.values.begin(), model.inflow.values.end());
  EXPECT_LT(peak / (pi * 0.075 * 0.075), 300);
  EXPECT_THAT(model.notes, has_note("the lumen narrows"));
}

TEST(VesselShapes, TheUnitOfLengthDoesNotChangeTheVessel) {
  Scan scan = Scan::fork(9);
  Surface surface = scan.surface(0.5, Ends::ragged);
  const VesselModel in_millimetres = modelled(surface);
  for (Point& point : surface.points) point = 1e-3 * point;
  VesselOptions options;
  options.units = "m";
  const VesselModel in_metres = modelled(surface, options);
  EXPECT_EQ(in_metres.boundary_layers, in_millimetres.boundary_layers);
  EXPECT_NEAR(in_metres.inflow.mean() / in_millimetres.inflow.mean(), 1, 0.01);
  EXPECT_NEAR(1e9 * volume_of(in_metres.mesh, in_metres.mesh.blood) /
                  volume_of(in_millimetres.mesh, in_millimetres.mesh.blood),
              1, 0.005);
  EXPECT_NEAR(1.0 * length(in_metres.mesh.blood) / length(in_millimetres.mesh.blood), 1, 0.1);
}

}  // namespace
}  // namespace thetafsi::test
