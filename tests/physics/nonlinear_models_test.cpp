// Whole runs of the nonlinear models against exact solutions and balances.

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "ale/mesh_motion.hpp"
#include "support/table.hpp"
#include "support/time_order.hpp"
#include "support/values.hpp"
#include "verify/boxes.hpp"
#include "verify/moving_solution.hpp"
#include "verify/studies.hpp"

namespace thetafsi::test {
namespace {

CaseSpec rigid_flow(double viscosity) {
  CaseSpec spec = box_case();
  spec.solid.present = false;
  spec.fluid.model = FluidModel::navier_stokes;
  spec.fluid.viscosity = viscosity;
  return spec;
}

CaseSpec moving_flow() {
  CaseSpec spec = rigid_flow(0.02);
  spec.solid.present = true;
  spec.solid.material.law = wall_law("st-venant-kirchhoff");
  spec.solid.material.moduli.shear = spec.solid.material.moduli.lame_lambda = 50;
  spec.fluid.moving_domain = true;
  spec.coupling.tolerance = 1e-9;
  return spec;
}

/// The sums over a run of the defect's size, of the dissipation and of the work's size.
struct Ledger {
  Ledger(const CaseSpec& spec, const Mesh& mesh) {
    run_to_end(spec, mesh, [this](const thetafsi::Run& run) {
      defect += std::abs(run.method().last().defect);
      turnover +=
          run.method().last().balance.dissipation + std::abs(run.method().last().balance.work);
      energies.push_back(run.method().last().balance.energy);
    });
  }

  double defect = 0;
  double turnover = 0;
  std::vector<double> energies;
};

// Kovasznay's flow behind a grid, at a Reynolds number of 400. Both meshes upwind.
TEST(NavierStokes, KovasznayFlowConvergesWithBothPreconditioners) {
  const double rate = 200 - std::hypot(200, 2 * pi);
  const VectorValue exact{
      parse(fmt::format("1 - exp({} * x) * cos(2 * pi * y)", rate)),
      parse(fmt::format("{0} / (2 * pi) * exp({0} * x) * sin(2 * pi * y)", rate))};
  CaseSpec spec = rigid_flow(1.0 / 400);
  spec.fluid.initial_velocity.components = exact;
  spec.boundaries = {boundary_where("1", "velocity", exact),
                     boundary_on("interface", "velocity", exact)};
  spec.time = {1, 12, 1};
  for (const Preconditioning preconditioner :
       {Preconditioning::automatic, Preconditioning::matrix_free}) {
    spec.solver.preconditioner = preconditioner;
    std::vector<double> errors;
    for (const int cells : {6, 12}) {
      const auto run = run_to_end(spec, structured_box({1, cells, 0.75, cells, 0.1, 1}));
      errors.push_back(
          difference(sample(exact, 2, 0, run->checked().problem.domain.regions.fluid.points),
                     download(run->method().fluid()->velocity())));
    }
    EXPECT_LT(errors[1], errors[0] / 6);
    EXPECT_LT(errors[1], 2e-3);
  }
}

TEST(NavierStokes, EnergyBalancesExactlyBetweenWalls) {
  CaseSpec spec = rigid_flow(1e-3);
  spec.fluid.body_force.components = {parse("20 * y * x"), parse("5 * sin(6 * x)")};
  spec.boundaries = {boundary_where("1", "no_slip")};
  spec.time = {0.05, 1};
  spec.coupling.tolerance = 1e-10;
  const Ledger ledger(spec, unstructured_box(2, 0.1));
  EXPECT_LT(ledger.defect, 1e-8 * ledger.turnover);
}

// A jet between two ends at the same pressure brings in more energy than it takes out.
TEST(NavierStokes, BackflowStabilisationStopsEnergyFromEntering) {
  CaseSpec spec = rigid_flow(1e-3);
  spec.fluid.initial_velocity.components = {parse("(2 - x) * (1 + 2 * y)^2"),
                                            parse("(1 + 2 * y)^3 / 6")};
  spec.boundaries = {
      boundary_where("x < 1e-9", "pressure", {Value(0)}), boundary_on("x1", "pressure", {Value(0)}),
      boundary_on("interface", "pressure", {Value(0)}), boundary_on("y0", "no_slip")};
  spec.time = {0.01, 0.1};
  spec.coupling.tolerance = 1e-8;
  const Mesh mesh = unstructured_box(2, 0.1);
  const Ledger stabilized(spec, mesh);
  EXPECT_TRUE(std::is_sorted(stabilized.energies.rbegin(), stabilized.energies.rend()));
  EXPECT_LT(stabilized.defect, 1e-4 * stabilized.turnover);

  spec.fluid.initial_velocity.components = {parse("(1 + x) * (1 + 2 * y)^2"),
                                            parse("-(1 + 2 * y)^3 / 6")};
  const Ledger entering(spec, mesh);
  for (BoundarySpec& boundary : spec.boundaries) boundary.backflow = 0;
  EXPECT_GT(Ledger(spec, mesh).energies.back(), 1.05 * entering.energies.back());
}

class MovingDomain : public ::testing::TestWithParam<int> {
 public:
  const int dim = GetParam();
  const int up = dim - 1;
  const Mesh box = unstructured_box(dim, dim == 2 ? 0.2 : 0.4);
};

TEST_P(MovingDomain, UniformFlowStaysUniform) {
  VectorValue uniform{Value(0.1), Value(-0.2), Value(0.15)};
  uniform.resize(dim);
  CaseSpec spec = moving_flow();
  spec.fluid.initial_velocity.components = spec.solid.initial_velocity.components = uniform;
  spec.boundaries = {boundary_on(box_face(up, 0), "velocity", uniform),
                     boundary_where(fmt::format("{} > -0.499", "xyz"[up]), "pressure", {Value(0)})};
  spec.boundaries.back().faces.side = Side::fluid;
  spec.boundaries.back().backflow = 0;
  spec.time = {0.1, 0.4};
  const auto run = run_to_end(spec, box);
  const Fluid& fluid = *run->method().fluid();
  const Region& region = run->checked().problem.domain.regions.fluid;
  EXPECT_LT(difference(sample(uniform, dim, 0, region.points), download(fluid.velocity())), 1e-10);
  const std::vector<double> positions = download(fluid.mesh()->positions());
  for (const int node : run->checked().problem.domain.interface_nodes.fluid) {
    EXPECT_NEAR(positions[dim * node + up], 0.4 * uniform[up].at(0), 1e-12);
  }
}

TEST_P(MovingDomain, StepsAreOfSecondOrderWithTheMatrixFreeSolvers) {
  const MovingSolution exact(dim, /*bends=*/false);
  CaseSpec spec = exact.spec();
  spec.solver.preconditioner = Preconditioning::matrix_free;
  spec.coupling.tolerance = 1e-6;
  expect_second_order(exact, spec, box);
}

// The wall slides on both ends, so the inlet and the outlet grow by a tenth.
TEST_P(MovingDomain, FlowsAndEnergyBalanceWhileTheEndsStretch) {
  CaseSpec spec = moving_flow();
  spec.solid.spring = 100;
  spec.boundaries = {
      boundary_on("x0", "flow_rate", {parse("0.5 * sin(pi * t)^2")}, Side::fluid),
      boundary_on("x1", "resistance", {Value(0)}, Side::fluid),
      boundary_on("x0", "symmetry", {}, Side::solid),
      boundary_on("x1", "symmetry", {}, Side::solid),
      boundary_where(dim == 2 ? "y < -0.499" : "z < -0.499 || y < 1e-9 || y > 0.999", "symmetry")};
  spec.boundaries[1].numbers["resistance"] = 10;
  spec.probes = {flow_through("x0"), flow_through("x1"), flow_through("interface")};
  spec.time = {0.02, 0.5};
  spec.coupling.tolerance = 1e-6;
  double defect = 0;
  const auto run = run_to_end(spec, box, [&](const thetafsi::Run& each) {
    defect += std::abs(each.method().last().defect);
  });
  const std::vector<double> flows = run->probes();
  EXPECT_NEAR(flows[0], -0.5, 5e-4);
  EXPECT_NEAR(flows[0] + flows[1] + flows[2], 0, 5e-4);
  EXPECT_LT(defect, 2e-3 * run->method().last().balance.energy);
  const std::vector<double> eta = download(run->method().solid()->displacement());
  EXPECT_GT(*std::max_element(eta.begin(), eta.end()), 0.05);
}

INSTANTIATE_TEST_SUITE_P(Dimension, MovingDomain, ::testing::Values(2, 3),
                         ::testing::PrintToStringParamName());

// A pressure p on all moved faces gives a stretch s with 2 (mu + lambda) (s^2 - 1) / 2 = -p.
TEST(StVenantKirchhoff, PressureFollowsItsFaces) {
  CaseSpec spec = box_case();
  spec.fluid.present = false;
  spec.solid.material.law = wall_law("st-venant-kirchhoff");
  spec.boundaries = {boundary_on("x0", "symmetry"), boundary_on("interface", "symmetry"),
                     boundary_where("x > 0.999 || y > 0.499", "pressure", {Value(-0.6)})};
  spec.probes = {probe_at("corner", ProbeField::displacement, {1, 0.5})};
  spec.time = {100, 500, 1};
  const std::vector<double> corner = run_to_end(spec, unstructured_box(2, 0.25))->probes();
  EXPECT_NEAR(corner[0], std::sqrt(1.3) - 1, 1e-7);
  EXPECT_NEAR(corner[1], (std::sqrt(1.3) - 1) / 2, 1e-7);
}

TEST(NonlinearSchemes, AgreeWithEachOther) {
  CaseSpec spec = moving_flow();
  spec.boundaries = {boundary_on("x0", "pressure", {parse("8 * sin(4 * t)")}, Side::fluid),
                     boundary_on("x1", "pressure", {Value(0)}, Side::fluid),
                     boundary_on("y0", "no_slip"), boundary_on("x1", "fixed", {}, Side::solid),
                     boundary_on("x0", "fixed", {}, Side::solid)};
  spec.probes = {probe_at("u", ProbeField::velocity, {0.4, -0.2})};
  spec.time = {0.05, 0.4};
  const Mesh mesh = unstructured_box(2, 0.2);
  for (const auto& [other, moves] : {std::pair(Scheme::monolithic, false),
                                     {Scheme::monolithic, true},
                                     {Scheme::robin_robin, true},
                                     {Scheme::robin_neumann, true}}) {
    spec.fluid.moving_domain = moves;
    spec.coupling.scheme = Scheme::robin;
    const std::vector<double> expected = run_to_end(spec, mesh)->probes();
    spec.coupling.scheme = other;
    EXPECT_LT(difference(expected, run_to_end(spec, mesh)->probes()), 1e-6);
  }
}

}  // namespace
}  // namespace thetafsi::test
