// Fibre directions, nearly incompressible walls and prestress, against geometry and closed forms.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <Eigen/Geometry>

#include "support/table.hpp"
#include "verify/boxes.hpp"
#include "verify/pipes.hpp"
#include "verify/studies.hpp"

namespace thetafsi::test {
namespace {

using Eigen::Vector3d;

const std::string layered_artery = THETAFSI_SOURCE "/tests/fixtures/walls/artery.toml";

/// The largest sine of the angle between a direction of the wall and the exact one, over the nodes
/// where that is not zero.
double direction_error(const Problem& problem, int direction,
                       const std::function<Vector3d(const Vector3d&)>& exact) {
  const Region& wall = problem.domain.regions.solid;
  double largest = 0;
  for (int node = 0; node < wall.node_count(); ++node) {
    const Vector3d found(&problem.wall.directions[direction][3L * node]);
    EXPECT_NEAR(found.norm(), 1, 1e-12);
    largest =
        worse(largest, found.cross(exact(Vector3d(wall.points[node].data())).normalized()).norm());
  }
  return largest;
}

TEST(FiberDirections, AreThoseOfAThickQuarterTubeWithoutAFluid) {
  CaseSpec spec = box_case();
  spec.fluid.present = false;
  spec.solid.material.law = wall_law("hgo");
  spec.solid.material.moduli.k2 = 1;
  spec.boundaries = {boundary_where("x * y * z * (1 - z) < 1e-9", "symmetry")};
  const Problem problem(spec, quarter_pipe(0.5, 0.8, 0.15));
  EXPECT_LT(direction_error(problem, 1, [](const Vector3d&) { return Vector3d::UnitZ(); }), 0.01);
  EXPECT_LT(direction_error(problem, 2, [](const Vector3d& x) { return Vector3d(x[0], x[1], 0); }),
            0.05);
}

TEST(FiberDirections, FollowABend) {
  const auto checked =
      load_case(layered_artery, {"solid.material=[{ region = ['media', 'adventitia'], model = "
                                 "'hgo', shear_modulus = 1e5, k1 = 1, k2 = 1, fiber_angle = 0 }]"});
  const auto along = [](const Vector3d& x) {
    // The ends see the bend from one side only.
    return std::abs(std::atan2(x[2], 1.2 - x[0]) - 0.5) > 0.25 ? Vector3d::Zero()
                                                               : Vector3d(x[2], 0, 1.2 - x[0]);
  };
  // The mesh's straight pieces leave the circle's direction by this much themselves.
  EXPECT_LT(direction_error(checked->problem, 1, along), 0.1);
}

// The branches are straight, and meet at the origin.
TEST(FiberDirections, FollowEachBranchOfAFork) {
  const auto checked =
      load_case(THETAFSI_SOURCE "/examples/bifurcation.toml",
                {"solid.model=hgo", "solid.k1=1", "solid.k2=1", "solid.fiber_angle=0"});
  const Region& wall = checked->problem.domain.regions.solid;
  std::vector<Vector3d> ends(3, Vector3d::Zero());
  for (const Region::Face& face : checked->problem.domain.regions.fluid.faces) {
    const Vector3d area(checked->problem.domain.regions.fluid.area_vector(face).data());
    if (!face.on_interface) ends[area[2] < 0 ? 0 : (area[0] < 0 ? 1 : 2)] += area;
  }
  const double far = 0.3 * wall.bounds().extent()[2];
  const auto along = [&](const Vector3d& x) {
    return x.norm() < far ? Vector3d::Zero() : ends[x[2] < 0 ? 0 : (x[0] < 0 ? 1 : 2)];
  };
  EXPECT_LT(direction_error(checked->problem, 1, along), 0.05);
}

/// A quarter, whose wall is a twenty-fifth of its radius.
Mesh thin_tube(double size) {
  return mesh_from_script(fmt::format("Mesh.MeshSizeMin = {0}; Mesh.MeshSizeMax = {0};", size) + R"(
    SetFactory("OpenCASCADE");
    Cylinder(1) = {0, 0, 0, 0, 0, 1, 0.5, Pi / 2}; Cylinder(2) = {0, 0, 0, 0, 0, 1, 0.52, Pi / 2};
    BooleanFragments{ Volume{1, 2}; Delete; }{ }
    Physical Volume("fluid") = {1}; Physical Volume("solid") = {2};
    Mesh.ElementOrder = 2;
    )");
}

/// Under a steady pressure of 1e4 from its fluid.
CaseSpec thin_tube_case(double poisson) {
  CaseSpec spec = box_case();
  spec.fluid.viscosity = 0.04;
  const double shear = 5e6 / (2 * (1 + poisson));
  spec.solid.material.moduli = {shear, 2 * shear * poisson / (1 - 2 * poisson)};
  spec.boundaries = {boundary_where("z * (1 - z) < 1e-9", "pressure", {Value(1e4)}),
                     boundary_where("z * (1 - z) < 1e-9", "symmetry"),
                     boundary_where("x * y < 1e-9", "symmetry")};
  spec.boundaries[0].faces.side = Side::fluid;
  spec.boundaries[1].faces.side = Side::solid;
  spec.time = {0.01, 0.15, 1};
  spec.probes = {probe_at("wall", ProbeField::displacement, {0.5, 0, 0.5})};
  return spec;
}

double iterations_per_step(const thetafsi::Run& run) {
  return run.summary().solid.mean * run.summary().coupling.mean;
}

TEST(NearlyIncompressibleWall, GivesLamesWideningWithFewIterations) {
  constexpr double poisson = 0.4999;
  const double exact = (1 + poisson) * 1e4 * 0.25 * ((1 - 2 * poisson) * 0.5 + 0.52 * 0.52 / 0.5) /
                       (5e6 * (0.52 * 0.52 - 0.25));
  const Mesh mesh = thin_tube(0.1);
  const auto run = run_to_end(thin_tube_case(poisson), mesh);
  EXPECT_NEAR(run->probes()[0] / exact, 1, 0.015);
  EXPECT_LT(iterations_per_step(*run),
            3 * iterations_per_step(*run_to_end(thin_tube_case(0.45), mesh)));
}

// The factors age fastest where the wall turns, since the constraint turns with it.
TEST(NearlyIncompressibleWall, TakesFewIterationsUnderATravellingPulse) {
  const auto iterations = [](double poisson) {
    CaseSpec spec = thin_tube_case(poisson);
    spec.solid.material.law = wall_law("neo-hookean");
    spec.boundaries[0].value.components = {
        Value::parse("z < 0.5 ? 1e4 * sin(pi * t / 0.006)^2 : 0", "pulse")};
    spec.time = {1e-4, 0.006};
    return iterations_per_step(*run_to_end(spec, thin_tube(0.15)));
  };
  EXPECT_LT(iterations(0.4999), 3 * iterations(0.45));
}

/// A rising pressure in a channel that was imaged at this level of it.
CaseSpec channel_at(double level) {
  CaseSpec spec = channel_case();
  spec.boundaries[0].value.components = {Value::parse(fmt::format("{} + 1e6 * t", level), "inlet")};
  spec.boundaries[1].value.components = {Value(level)};
  spec.boundaries.push_back(boundary_on("y1", "support", {Value(0)}));
  spec.boundaries.back().numbers["stiffness"] = 1e6;
  if (level > 0) spec.solid.imaged_pressure = level;
  spec.fluid.moving_domain = true;
  spec.time.end = 2e-3;
  spec.coupling.tolerance = 1e-9;
  spec.probes = {probe_at("wall", ProbeField::displacement, {0.5, 0.5})};
  return spec;
}

// By superposition, with springs and supports too.
TEST(Prestress, OfALinearWallIsCountingPressuresFromTheImagedOne) {
  const auto run = [](double level) {
    return probe_histories(channel_at(level), channel_mesh(0.3))[1];
  };
  EXPECT_LT(difference(run(0), run(1e5)), 1e-6);
}

// The prestress makes the estimate of the wall's rounding error about as large as the tolerance.
TEST(Prestress, DoesNotStallATightCoupling) {
  for (const char* law : {"linear", "st-venant-kirchhoff"}) {
    for (const double level : {6e4, 8e4, 1e5, 1.2e5, 1.4e5, 1.6e5, 2e5, 3e5}) {
      CaseSpec spec = channel_at(level);
      spec.solid.material.law = wall_law(law);
      EXPECT_NO_THROW(run_to_end(spec, channel_mesh(0.3))) << law << " at " << level;
    }
  }
}

/// A quarter of an oval ring.
Mesh oval_ring(double aspect) {
  Mesh mesh = structured_box({pi / 2, 24, 0.075, 2, 0.075, 2});
  for (Point& point : mesh.points)
    point = {{(aspect + point[1]) * std::cos(point[0]), (1 + point[1]) * std::sin(point[0]), 0}};
  return mesh;
}

/// A soft wall with fibres, under a pressure of t / 10.
CaseSpec oval_case() {
  CaseSpec spec = box_case();
  spec.fluid.present = false;
  spec.solid.region.names = {"fluid", "solid"};
  spec.solid.density = 1e-9;
  spec.solid.material.law = wall_law("hgo");
  spec.solid.material.moduli = {10, 1e4, 0, 0, 10, 10, 0.1, {{{0.8, 0.6, 0}, {0.8, -0.6, 0}}}};
  spec.boundaries = {boundary_on("x0", "symmetry"), boundary_on("x1", "symmetry"),
                     boundary_on("y0", "pressure", {Value::parse("t / 10", "ramp")})};
  return spec;
}

// The first Newton step raises the residual ten thousand times, and the way back depends on
// rounding.
TEST(NearlyIncompressibleWall, BearsASuddenLoadWhereverNewtonsFirstStepLeads) {
  CaseSpec spec = oval_case();
  spec.time = {1, 1, 1};
  for (int k = 0; k < 20; ++k) EXPECT_NO_THROW(run_to_end(spec, oval_ring(1.4 + 0.01 * k))) << k;
}

/// Of a quarter of an oval ring: the motion of its inner corners from the pressure 1 to 1.5. The
/// ring is inflated from its unloaded shape, and again from its shape at 1 with a prestress.
std::pair<std::vector<double>, std::vector<double>> widenings_of_oval(double aspect) {
  Mesh mesh = oval_ring(aspect);
  CaseSpec spec = oval_case();
  const auto inflate = [&](double end) {
    spec.time = {1, end, 1};
    spec.probes = {probe_at("long", ProbeField::displacement, {mesh.points[0][0], 0}),
                   probe_at("short", ProbeField::displacement, {0, mesh.points[24][1]})};
    return run_to_end(spec, mesh);
  };
  const auto imaged = inflate(10);
  const std::vector<double> further = inflate(15)->probes();

  const Region& wall = imaged->checked().problem.domain.regions.solid;
  const std::vector<double> eta = imaged->method().solid()->state().displacement;
  const auto moved = [&](int node) {
    return wall.points[node] + Point{{eta[2L * node], eta[2L * node + 1], 0}};
  };
  for (int vertex = 0; vertex < wall.vertex_count(); ++vertex)
    mesh.points[wall.mesh_point_of_vertex[vertex]] = moved(wall.node_of_vertex[vertex]);
  for (int node = 0; node < wall.node_count(); ++node) {
    const auto [a, b] = wall.parents[node];
    if (a != b)
      mesh.bend_edge(wall.mesh_point_of_vertex[a], wall.mesh_point_of_vertex[b], moved(node));
  }
  spec.solid.imaged_pressure = 1;
  spec.boundaries[2].value.components = {Value::parse("1 + t / 10", "ramp")};
  const std::vector<double> found = inflate(5)->probes();
  return {{further[0] - imaged->probes()[0], further[3] - imaged->probes()[3]},
          {found[0], found[3]}};
}

// The oval turns as it rounds out, which the prestrain leaves out.
TEST(Prestress, GivesAnOvalTheStiffnessOfItsTrueUnloadedShape) {
  const auto [exact, found] = widenings_of_oval(1.5);
  EXPECT_LT(difference(exact, found), 0.005);
}

TEST(Prestress, KeepsTheEnergyBalanceAndAgreesBetweenSchemes) {
  std::vector<std::vector<double>> results;
  for (const char* scheme : {"coupling.scheme=robin", "coupling.scheme=monolithic"}) {
    thetafsi::Run run(load_case(
        layered_artery, {scheme, "time.step=2e-3", "time.end=0.03", "coupling.tolerance=1e-6"}));
    double defect = 0;
    double dissipation = 0;
    while (!run.method().finished()) {
      run.step();
      defect += run.method().last().defect;
      dissipation += run.method().last().balance.dissipation;
    }
    EXPECT_LT(std::abs(defect), 0.02 * dissipation);
    results.push_back(run.probes());
    results.back().pop_back();
  }
  EXPECT_LT(difference(results[0], results[1]), 1e-4);
}

}  // namespace
}  // namespace thetafsi::test
