#include <gmock/gmock.h>

#include "verify/boxes.hpp"
#include "verify/studies.hpp"

namespace thetafsi::test {
namespace {

using ::testing::HasSubstr;

/// The fluid and the wall are each 1 long and 0.5 high, and their nodes are 0.125 apart.
Mesh box_with(const std::function<void(Point&)>& move) {
  Mesh mesh = structured_box({1, 8, 0.5, 4, 0.5, 4});
  std::for_each(mesh.points.begin(), mesh.points.end(), move);
  return mesh;
}

/// Moves the nodes of x = 0 to and fro, except those at the corners of the regions.
Mesh box_with_rough_end(double height) {
  return box_with([height](Point& point) {
    if (point[0] == 0) point[0] = height * std::sin(4 * pi * point[1]);
  });
}

CaseSpec steady_sliding() {
  CaseSpec spec = box_case();
  spec.solid.material.moduli.shear = 50;
  spec.solid.material.moduli.lame_lambda = 100;
  spec.time = {10, 60, 1};
  spec.coupling.tolerance = 1e-8;
  return spec;
}

TEST(Sliding, EachEndOfOneBoundaryHasItsOwnNormal) {
  // The end x = 1 leans, with the normal (1, -0.5).
  const Mesh mesh = box_with([](Point& point) { point[0] *= 1 + 0.5 * point[1]; });
  CaseSpec spec = steady_sliding();
  spec.fluid.present = false;
  spec.solid.body_force.components = {Value(1), Value(2)};
  spec.boundaries = {boundary_on("x0", "sliding"), boundary_on("y1", "fixed")};
  spec.boundaries[0].faces.on.names.emplace_back("x1");
  spec.probes = {probe_at("left", ProbeField::displacement, {0, 0.5}),
                 probe_at("right", ProbeField::displacement, {1.25, 0.5})};
  const std::vector<double> probes = run_to_end(spec, mesh)->probes();
  EXPECT_NEAR(probes[0], 0, 1e-15);
  EXPECT_NEAR(probes[2] - 0.5 * probes[3], 0, 1e-15);
  EXPECT_GT(std::min(probes[1], probes[3]), 1e-4);
}

TEST(Sliding, RoughEndsAroundACornerLeaveUniaxialStrain) {
  CaseSpec spec = steady_sliding();
  spec.fluid.present = false;
  spec.boundaries = {boundary_where("y < 1 - 1e-9", "sliding"),
                     boundary_on("y1", "pressure", {Value(3)})};
  spec.probes = {probe_at("top", ProbeField::displacement, {0, 1})};
  const std::vector<double> probes = run_to_end(spec, box_with_rough_end(0.002))->probes();
  EXPECT_NEAR(probes[0], 0, 1e-15);
  EXPECT_NEAR(probes[1], -3 * 0.5 / 200, 5e-5);
}

TEST(Sliding, PressureDrivesNoFluidThroughARoughEnd) {
  for (const int dim : {2, 3}) {
    Mesh mesh = dim == 2 ? box_with_rough_end(0.01) : unstructured_box(3, 0.4);
    for (Point& point : mesh.points) {
      if (dim == 3 && point[0] < 1e-9) point[0] = 0.01 * std::sin(9 * point[1] + 7 * point[2]);
    }
    CaseSpec spec = steady_sliding();
    spec.solid.present = false;
    spec.time.end = spec.time.step;
    spec.boundaries = {boundary_on("x0", "sliding"),
                       boundary_where("x > 0.011 && x < 1 - 1e-9", "no_slip")};
    spec.boundaries.push_back(boundary_on("x1", "pressure", {Value(1e5)}));
    spec.probes = {flow_through("x1"), probe_on("x0", ProbeField::mean_pressure)};
    const std::vector<double> probes = run_to_end(spec, mesh)->probes();
    EXPECT_NEAR(probes[0], 0, 1e-8);
    EXPECT_NEAR(probes[1], 1e5, 1e-4);
  }
}

// The wall moves by more than the height of a cell, so the fluid's rough end must slide along.
TEST(Sliding, TheMeshOfAMovingDomainFollowsTheWallsEnd) {
  CaseSpec spec = steady_sliding();
  spec.fluid.moving_domain = true;
  spec.solid.material.moduli.shear = spec.solid.material.moduli.lame_lambda = 1e4;
  spec.time = {0.1, 1, 1};
  spec.coupling.tolerance = 1e-5;
  spec.boundaries = {boundary_on("x0", "sliding", {}, Side::solid), boundary_on("x1", "sliding"),
                     boundary_on("x0", "pressure", {Value(0)}, Side::fluid),
                     boundary_on("y0", "symmetry"),
                     boundary_on("y1", "displacement", {Value(0), Value::parse("-0.2 * t", "")})};
  spec.probes = {probe_at("rim", ProbeField::displacement, {0, 0.5})};
  const std::vector<double> probes = run_to_end(spec, box_with_rough_end(0.005))->probes();
  EXPECT_NEAR(probes[0], 0, 1e-15);
  EXPECT_NEAR(probes[1], -0.2, 0.002);
}

TEST(Sliding, WhatIsFarFromFlatIsRefused) {
  CaseSpec spec = steady_sliding();
  spec.fluid.present = false;
  spec.boundaries = {boundary_on("y1", "sliding")};
  const Mesh domed = box_with([](Point& point) {
    if (point[1] == 1)
      point[1] += 0.3 * (0.5 - std::abs(point[0] - 0.5)) + (point[0] == 0.5 ? 0.02 : 0);
  });
  EXPECT_THAT([&] { Problem(spec, domed); },
              ::testing::ThrowsMessage<Error>(HasSubstr("far from it at (0.5, 1.17)")));
}

}  // namespace
}  // namespace thetafsi::test
