// A vessel at steps of milliseconds, where the wall allows for the fluid's added mass.

#include "precond/added_mass.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <numeric>

#include "coupling/alpha.hpp"
#include "support/table.hpp"
#include "support/values.hpp"
#include "verify/boxes.hpp"
#include "verify/studies.hpp"

namespace thetafsi::test {
namespace {

constexpr double pipe_radius = 0.25;
constexpr double pipe_length = 2;

/// A quarter of it along z, with a wall of so many layers of cells.
Mesh quarter_pipe(double thickness = 0.03, int layers = 1, int order = 2) {
  return mesh_from_script(fmt::format("R = {}; W = R + {}; L = {}; n = {}; Mesh.ElementOrder = {};",
                                      pipe_radius, thickness, pipe_length, layers + 1, order) +
                          R"(
    Point(1) = {0, 0, 0, 0.1};
    Point(2) = {R, 0, 0, 0.1}; Point(3) = {0, R, 0, 0.1}; Point(4) = {W, 0, 0}; Point(5) = {0, W, 0};
    Line(1) = {1, 2}; Circle(2) = {2, 1, 3}; Line(3) = {3, 1};
    Line(4) = {2, 4}; Circle(5) = {4, 1, 5}; Line(6) = {3, 5};
    Curve Loop(1) = {1, 2, 3}; Plane Surface(1) = {1};
    Curve Loop(2) = {4, 5, -6, -2}; Plane Surface(2) = {2};
    Transfinite Curve{2, 5} = 5; Transfinite Curve{4, 6} = n; Transfinite Surface{2};
    Extrude {0, 0, L} { Surface{1, 2}; Layers{10}; }
    Physical Volume("fluid") = {1}; Physical Volume("solid") = {2};
  )");
}

BoundarySpec at_end(bool is_far, Side side, const std::string& type, VectorValue value = {}) {
  BoundarySpec boundary = boundary_where(
      is_far ? fmt::format("z > {} - 1e-9", pipe_length) : "z < 1e-9", type, std::move(value));
  boundary.faces.side = side;
  return boundary;
}

CaseSpec artery() {
  CaseSpec spec = box_case();
  spec.fluid.viscosity = 0.04;
  spec.solid.material.moduli.shear = 2e6;
  spec.solid.material.moduli.lame_lambda = 2e7;
  spec.time = {2e-3, 2e-2};
  spec.boundaries = {at_end(false, Side::fluid, "flow_rate", {parse("2 * sin(50 * t)^2")}),
                     at_end(true, Side::fluid, "resistance", {Value(0)}),
                     at_end(false, Side::solid, "fixed"), at_end(true, Side::solid, "fixed"),
                     boundary_where("x < 1e-9 || y < 1e-9", "symmetry")};
  spec.boundaries[1].numbers["resistance"] = 1e4;
  spec.probes = {probe_at("p", ProbeField::pressure, {0.1, 0.1, 0.5}),
                 probe_on("interface", ProbeField::flow_rate)};
  return spec;
}

// If the wall moves out at the speed 1, then p = density / delta z (L - z) / R along a slender
// pipe.
TEST(AddedMass, IsThatOfThePlugFlowInAPipe) {
  CaseSpec spec = artery();
  spec.boundaries[0] = at_end(false, Side::fluid, "pressure", {Value(0)});
  spec.boundaries[1] = at_end(true, Side::fluid, "pressure", {Value(0)});
  const Problem problem(spec, quarter_pipe());
  std::vector<double> outwards;
  for (const int node : problem.domain.interface_nodes.fluid) {
    const Point& point = problem.domain.regions.fluid.points[node];
    outwards.insert(outwards.end(), {point[0] / pipe_radius, point[1] / pipe_radius, 0});
  }
  const double delta = 3e-3;
  const Array<float> forces("forces", outwards.size());
  AddedMass(problem, 1e4).pressure_forces(delta, Array<float>("v", outwards), forces);
  const double power =
      std::inner_product(outwards.begin(), outwards.end(), download(forces).begin(), 0.0);
  // The radial flow adds 3/2 (R/L)^2 to that. Each open end moves a layer of a fifth of its cells'
  // height, which adds 6 times that layer over L. The flat faces narrow the pipe by 2.6%.
  const double layer = pipe_length / 10 / 5;
  const double excess = 1.5 * std::pow(pipe_radius / pipe_length, 2) + 6 * layer / pipe_length;
  EXPECT_NEAR(power / (pi / 2 * std::pow(pipe_length, 3) / 6 / delta), 1 + excess, 0.03);
}

TEST(AddedMass, LeavesTheAnswerThatOfTheMonolithicScheme) {
  const Mesh mesh = quarter_pipe();
  CaseSpec moving = artery();
  moving.fluid.model = FluidModel::navier_stokes;
  moving.fluid.moving_domain = true;
  moving.solid.material.law = wall_law("neo-hookean");
  CaseSpec closed = artery();
  closed.boundaries[1] = at_end(true, Side::fluid, "no_slip");
  CaseSpec long_steps = artery();
  long_steps.time = {1.01, 3.03, 1};
  for (CaseSpec spec : {moving, closed, long_steps}) {
    ASSERT_TRUE(uses_added_mass({spec, mesh}));
    const auto found = probe_histories(spec, mesh);
    spec.coupling.scheme = Scheme::monolithic;
    spec.coupling.tolerance = 1e-7;
    const auto expected = probe_histories(spec, mesh);
    for (int k = 0; k < length(expected); ++k)
      EXPECT_LT(difference(expected[k], found[k]), 1e-3) << k;
  }
}

TEST(AddedMass, SavesSubIterationsOverThePapersSweeps) {
  const Mesh mesh = quarter_pipe();
  CaseSpec spec = artery();
  const double with = run_to_end(spec, mesh)->summary().coupling.mean;
  spec.coupling.alpha = optimal_alpha({spec, mesh});
  ASSERT_FALSE(uses_added_mass({spec, mesh}));
  EXPECT_LT(with, 0.7 * run_to_end(spec, mesh)->summary().coupling.mean);
}

TEST(WallFactors, TakeAsManyIterationsForAThinWallAndForThreeLayers) {
  const auto iterations = [](double thickness, int layers) {
    return run_to_end(artery(), quarter_pipe(thickness * pipe_radius, layers, /*order=*/1))
        ->summary()
        .solid.mean;
  };
  const double thick = iterations(0.2, 1);
  EXPECT_LE(iterations(0.04, 1), 2 * thick);
  EXPECT_LE(iterations(0.2, 3), 2 * thick);
}

// The shear wave's speed is 1,400, so it crosses this wall in 4e-5.
TEST(WallFactors, AreLeftOutAtShortStepsHoweverFineTheMesh) {
  const Mesh mesh = quarter_pipe(0.05, 12, /*order=*/1);
  CaseSpec spec = artery();
  EXPECT_TRUE(uses_added_mass({spec, mesh}));
  spec.time.step = 5e-5;
  EXPECT_FALSE(uses_added_mass({spec, mesh}));
}

TEST(WallFactors, AreLeftOutOfAMatrixFreeRun) {
  CaseSpec spec = artery();
  spec.time.end = spec.time.step;
  for (const auto kind : {Preconditioning::automatic, Preconditioning::matrix_free}) {
    spec.solver.preconditioner = kind;
    const Summary summary = run_to_end(spec, quarter_pipe())->summary();
    for (const std::string& text : {summary.fluid_preconditioner, summary.solid_preconditioner})
      EXPECT_EQ(text.find("factor") != std::string::npos, kind == Preconditioning::automatic)
          << text;
  }
}

}  // namespace
}  // namespace thetafsi::test
