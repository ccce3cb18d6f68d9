// The moving mesh with thin cells at the wall.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "ale/mesh_motion.hpp"
#include "kernels/element/point_rule.hpp"
#include "mesh/sizes.hpp"
#include "support/time_order.hpp"
#include "support/values.hpp"
#include "verify/boxes.hpp"
#include "verify/moving_solution.hpp"
#include "verify/pipes.hpp"
#include "verify/studies.hpp"

namespace thetafsi::test {
namespace {

double largest_aspect_ratio(const Region& region) {
  double largest = 0;
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    largest = std::max(largest, cell_length(region, cell) / cell_thickness(region, cell));
  }
  return largest;
}

/// Of the moved fluid over the undeformed one, at any quadrature point.
double least_volume_ratio(const thetafsi::Run& run) {
  const Region& fluid = run.checked().problem.domain.regions.fluid;
  const int dim = fluid.dim;
  const std::vector<double> positions = download(run.method().fluid()->mesh()->positions());
  const std::vector<RulePoint> rule = point_rule(dim);
  double least = 1;
  for (int cell = 0; cell < fluid.cell_count(); ++cell) {
    NodePoints moved{};
    for (int k = 0; k < dim * simplex::nodes(dim); ++k) {
      moved[k / dim][k % dim] = positions[dim * fluid.nodes_of(cell)[k / dim] + k % dim];
    }
    for (const auto& [at, weight] : rule) {
      least = std::min(least, cell_geometry(dim, tangent_simplex(dim, moved, at)).volume /
                                  fluid.geometry(cell, at).volume);
    }
  }
  return least;
}

/// A wall of thickness 0.05 on springs, clamped at its ends. The pressure there rises until t = 1
/// to what the springs of a flat wall bear at `lift`.
CaseSpec swelling(const std::string& ends, double lift) {
  CaseSpec spec = box_case();
  spec.fluid.model = FluidModel::navier_stokes;
  spec.fluid.moving_domain = true;
  spec.solid.material.moduli.shear = spec.solid.material.moduli.lame_lambda = 1e5;
  spec.solid.spring = 2e6;
  const Value pressure = parse(fmt::format("{} * sin(pi * t / 2)^2", lift * 0.05 * 2e6));
  spec.boundaries = {boundary_where(ends, "pressure", {pressure}), boundary_where(ends, "fixed")};
  spec.boundaries[0].faces.side = Side::fluid;
  spec.boundaries[1].faces.side = Side::solid;
  spec.time = {0.25, 1, 1};
  spec.coupling.tolerance = 1e-3;
  return spec;
}

CaseSpec swelling_channel(double lift) {
  CaseSpec spec = swelling("x < 1e-9 || x > 0.999", lift);
  spec.boundaries.push_back(boundary_on("y0", "symmetry"));
  spec.probes = {probe_at("w", ProbeField::displacement, {0.5, 0.025})};
  return spec;
}

CaseSpec swelling_pipe(double lift) {
  CaseSpec spec = swelling("z < 1e-9 || z > 0.999", lift);
  spec.boundaries.push_back(boundary_where("x * y < 1e-9", "symmetry"));
  spec.probes = {probe_at("w", ProbeField::displacement, {0.5, 0, 0.5})};
  return spec;
}

TEST(BoundaryLayers, FollowAClampedWallBothWaysIn2D) {
  const Mesh channel = layered_box(2, 8, 0.05);
  for (const auto preconditioner : {Preconditioning::automatic, Preconditioning::matrix_free}) {
    for (const double lift : {0.1, -0.1}) {
      CaseSpec spec = swelling_channel(lift);
      spec.solver.preconditioner = preconditioner;
      const auto run = run_to_end(spec, channel);
      EXPECT_GE(largest_aspect_ratio(run->checked().problem.domain.regions.fluid), 200);
      EXPECT_NEAR(run->probes()[1] / lift, 1, 0.05);
      EXPECT_GT(least_volume_ratio(*run), 0.4);
    }
  }
}

// The hoop stress bears about a third of the pressure, so the wall moves by more than 0.1.
TEST(BoundaryLayers, FollowAClampedWallBothWaysIn3D) {
  for (const auto& [lift, is_curved] : {std::pair(0.17, false), {-0.2, true}}) {
    const auto run =
        run_to_end(swelling_pipe(lift), layered_pipe({3, 4, 5, 0.001, 2.5, is_curved, 1, 0.05}));
    EXPECT_GE(largest_aspect_ratio(run->checked().problem.domain.regions.fluid), 200);
    EXPECT_GT(std::abs(run->probes()[0]), pipe_radius / 5);
    EXPECT_GT(least_volume_ratio(*run), 0.25);
  }
}

TEST(BoundaryLayers, GoAlongWithARimThatLeavesItsPlane) {
  CaseSpec spec = swelling_channel(0);
  spec.solid.spring = 0;
  spec.boundaries[1].type = find_boundary_type("displacement");
  spec.boundaries[1].value.components = {parse("0.05 * t"), parse("0.1 * t * x")};
  const auto run = run_to_end(spec, layered_box(2, 8, 0.05));
  EXPECT_NEAR(run->probes()[0], 0.05, 0.01);
  EXPECT_GT(least_volume_ratio(*run), 0.5);
}

TEST(BoundaryLayers, StayOnThePlanesOfSymmetryWhenTheRimsMove) {
  for (const char* ends : {"symmetry", "sliding", "traction"}) {
    CaseSpec spec = swelling_pipe(0.1);
    spec.boundaries[1].type = find_boundary_type(ends);
    spec.time = {0.5, 0.5, 1};
    const auto run = run_to_end(spec, layered_pipe({3, 2, 2, 0.02, 1, false, 1, 0.05}));
    const std::vector<Point>& points = run->checked().problem.domain.regions.fluid.points;
    const std::vector<double> moved = download(run->method().fluid()->mesh()->positions());
    double drift = 0;
    for (int k = 0; k < length(moved); ++k) {
      if (k % 3 < 2 && std::abs(points[k / 3][k % 3]) < 1e-12)
        drift = std::max(drift, std::abs(moved[k]));
    }
    EXPECT_GT(run->probes()[0], 0.02);
    EXPECT_LT(drift, 1e-10);
  }
}

// The floor's edges are within reach of the ends' rims here, and must not go along with them.
TEST(BoundaryLayers, KeepTheOrderInTimeIn3D) {
  const MovingSolution exact(3, /*bends=*/false);
  const Mesh box = layered_box(3, 2, 0.5);
  CaseSpec spec = exact.spec();
  spec.coupling.tolerance = 1e-5;
  expect_second_order(exact, spec, box);
}

TEST(FlatCells, FollowTheWallThatAllTheirVerticesLieOn) {
  const Mesh tube = mesh_from_script(R"(SetFactory("OpenCASCADE");
      Cylinder(1) = {0, 0, 0, 0, 0, 1, 0.5}; Cylinder(2) = {0, 0, 0, 0, 0, 1, 0.55};
      BooleanFragments{ Volume{1, 2}; Delete; }{ }
      Physical Volume("fluid") = {1}; Physical Volume("solid") = {2};
      Mesh.MeshSizeMin = 0.5; Mesh.MeshSizeMax = 0.5;)");
  CaseSpec spec = swelling("z < 1e-9 || z > 0.999", 0.17);
  spec.probes = {probe_at("w", ProbeField::displacement, {0.5, 0, 0.5})};
  const auto run = run_to_end(spec, tube);
  const Region& fluid = run->checked().problem.domain.regions.fluid;
  std::vector<int> wall_faces(fluid.cell_count());
  for (const Region::Face& face : fluid.faces) wall_faces[face.cell] += face.on_interface ? 1 : 0;
  EXPECT_THAT(wall_faces, ::testing::Contains(2));
  EXPECT_GT(run->probes()[0], pipe_radius / 5);
}

// A heavy fluid holds the light wall back. With so small a Robin term, the wall's first solve does
// not feel it, and goes through the channel's floor.
TEST(MovingMesh, OutlastsASubIterationThatOvershoots) {
  CaseSpec spec = swelling_channel(0);
  spec.fluid.density = 100;
  spec.solid.spring = 0;
  spec.solid.material.moduli.shear = spec.solid.material.moduli.lame_lambda = spec.solid.density =
      1;
  spec.boundaries.push_back(boundary_on("y1", "pressure", {Value(10)}));
  spec.probes.clear();
  spec.coupling.alpha = 1;
  spec.time = {0.1, 0.1, 1};
  EXPECT_GT(least_volume_ratio(*run_to_end(spec, structured_box({1, 8, 0.5, 4, 0.05, 1}))), 0.5);
}

}  // namespace
}  // namespace thetafsi::test
