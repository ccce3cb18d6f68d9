#include <gmock/gmock.h>

#include "post/flow_scales.hpp"
#include "support/values.hpp"
#include "verify/boxes.hpp"
#include "verify/pipes.hpp"
#include "verify/studies.hpp"

namespace thetafsi::test {
namespace {

using ::testing::DoubleNear;
using ::testing::Each;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

CaseSpec steady_rigid_flow() {
  CaseSpec spec = box_case();
  spec.solid.present = false;
  spec.time = {1e4, 3e4, 1};
  spec.coupling.tolerance = 1e-10;
  return spec;
}

/// The fluid is 2 long and 1 high.
const Mesh shear_channel = structured_box({2, 6, 1, 4, 0.5, 2});

ProbeSpec shear_where(const std::string& condition) {
  ProbeSpec probe = probe_on(condition, ProbeField::wall_shear_stress);
  probe.faces = boundary_where(condition, "no_slip").faces;
  return probe;
}

TEST(WallShear, AveragesAnOscillatingCouetteFlow) {
  // Without inertia, the lid's speed is the shear rate: 1 + 2 sin(2 pi t) from t = 0.25 on.
  CaseSpec spec = steady_rigid_flow();
  spec.fluid.density = 1e-9;
  spec.fluid.viscosity = 3;
  const VectorValue speed{parse("(t < 0.25 ? 4 * t : 1) * y * (1 + 2 * sin(2 * pi * t))"),
                          Value(0)};
  spec.boundaries = {boundary_on("y0", "no_slip"), boundary_where("y > 0", "velocity", speed),
                     boundary_on("interface", "velocity", speed)};
  spec.time = {0.0025, 1.501};
  spec.coupling.tolerance = 1e-6;
  spec.output.average_from = 0.501;
  const auto run = run_to_end(spec, shear_channel);
  const WallShear* shear = run->wall_shear();
  const double mean_magnitude = 1.0 / 3 + 2 * std::sqrt(3.0) / pi;
  ASSERT_EQ(shear->wall().fluid_nodes().size(), 13U);
  EXPECT_THAT(shear->averages().tawss, Each(DoubleNear(3 * mean_magnitude, 1e-3)));
  EXPECT_THAT(shear->averages().osi, Each(DoubleNear((1 - 1 / mean_magnitude) / 2, 1e-4)));
  EXPECT_THAT(shear->averages().rrt, Each(DoubleNear(1.0 / 3, 1e-4)));
  EXPECT_THAT(shear->averages().ecap,
              Each(DoubleNear((1 - 1 / mean_magnitude) / (6 * mean_magnitude), 1e-4)));
  EXPECT_NEAR(download(shear->stress())[0], 3 * (1 + 2 * std::sin(2 * pi * 1.501)), 1e-4);
}

// u = 6 y (1 - y) has the shear 6, which a level of pressure a million times that must not touch.
TEST(WallShear, OfPoiseuilleFlowIsExactAtAnyPressureAndInEveryModel) {
  for (const FluidModel model : {FluidModel::stokes, FluidModel::navier_stokes}) {
    CaseSpec spec = steady_rigid_flow();
    spec.fluid.model = model;
    spec.boundaries = {boundary_on("x0", "flow_rate", {Value(1)}),
                       boundary_on("x1", "traction", {Value(-6e6), parse("6 - 12 * y")}),
                       boundary_on("y0", "no_slip")};
    spec.output.average_from = 2e4;
    spec.probes = {probe_on("y0", ProbeField::wall_shear_stress), shear_where("y > 0.5 && x > 1")};
    const auto run = run_to_end(spec, shear_channel);
    EXPECT_THAT(run->probes(), Each(DoubleNear(6, 1e-5)));
    EXPECT_THAT(run->wall_shear()->averages().tawss, Each(DoubleNear(6, 1e-5)));
    EXPECT_THAT(run->notes(), IsEmpty());
  }
}

// The flow u = (2 x y, -y^2) has the shear 2 x on y = 0, and p = -2 y.
TEST(WallShear, ProbeAveragesOverTheChosenFaces) {
  CaseSpec spec = steady_rigid_flow();
  const VectorValue flow{parse("2 * x * y"), parse("-(y^2)")};
  spec.boundaries = {boundary_on("y0", "no_slip"), boundary_where("y > 0", "velocity", flow),
                     boundary_on("interface", "velocity", flow)};
  spec.probes = {shear_where("x > 0.3 && x < 1"), shear_where("1")};
  EXPECT_THAT(run_to_end(spec, shear_channel)->probes(),
              ElementsAre(DoubleNear(4.0 / 3, 1e-7), DoubleNear(2, 1e-7)));

  spec.probes = {probe_on("x0", ProbeField::wall_shear_stress)};
  EXPECT_THAT([&] { CheckedCase(spec, shear_channel); },
              ::testing::ThrowsMessage<Error>(HasSubstr("holds no wall")));
}

// The wall is lifted by 0.25, so that Poiseuille's flow has the shear 6 Q / 1.25^2.
TEST(WallShear, IsTakenOnTheMovedWall) {
  CaseSpec spec = steady_rigid_flow();
  spec.solid.present = spec.fluid.moving_domain = true;
  spec.solid.material.moduli.shear = spec.solid.material.moduli.lame_lambda = 1e7;
  spec.boundaries = {boundary_on("x0", "flow_rate", {Value(1)}, Side::fluid),
                     boundary_on("x1", "pressure", {Value(0)}, Side::fluid),
                     boundary_on("y0", "no_slip"),
                     boundary_on("y1", "displacement", {Value(0), parse("min(0.25, t / 4e4)")})};
  spec.coupling.tolerance = 1e-7;
  spec.probes = {shear_where("y > 0.5 && abs(x - 2) < 0.6")};
  EXPECT_NEAR(run_to_end(spec, structured_box({4, 12, 1, 4, 0.5, 1}))->probes()[0],
              6 / (1.25 * 1.25), 0.01);
}

TEST(WallShear, OfAFluidAtRestNeedsNoNote) {
  CaseSpec spec = steady_rigid_flow();
  spec.coupling = {};
  spec.time = {0.1, 0.3};
  spec.fluid.body_force.components = {Value(0), Value(-3)};
  spec.boundaries = {boundary_where("1", "no_slip"),
                     boundary_on("interface", "pressure", {Value(100)})};
  for (const auto preconditioner : {Preconditioning::automatic, Preconditioning::matrix_free}) {
    spec.solver.preconditioner = preconditioner;
    EXPECT_THAT(run_to_end(spec, shear_channel)->notes(), IsEmpty());
  }
}

TEST(WallShear, TheRimOfAPlugInletNeedsNoNote) {
  CaseSpec spec = steady_rigid_flow();
  spec.boundaries = {boundary_on("x0", "flow_rate", {Value(1)}),
                     boundary_on("x1", "pressure", {Value(0)}), boundary_on("y0", "no_slip")};
  spec.boundaries[0].profile = Profile::plug;
  EXPECT_THAT(run_to_end(spec, structured_box({2, 8, 1, 16, 0.5, 1}))->notes(), IsEmpty());
}

// The oscillating layer is a tenth of a cell thick, and its shear is about 0.02.
TEST(WallShear, IsJudgedAlikeAtAnyLevelOfPressure) {
  CaseSpec spec = steady_rigid_flow();
  spec.fluid.viscosity = 0.002;
  spec.time = {0.1, 1};
  std::vector<double> errors;
  for (const double level : {0.0, 1.3e5}) {
    spec.boundaries = {boundary_on("x0", "flow_rate", {parse("0.2 * sin(2 * pi * t)")}),
                       boundary_on("x1", "pressure", {Value(level)}), boundary_on("y0", "no_slip")};
    errors.push_back(run_to_end(spec, shear_channel)->wall_shear()->quality().error());
  }
  EXPECT_GT(errors[0], tolerated_shear_error);
  EXPECT_NEAR(errors[1], errors[0], 1e-3);
}

// A diameter of 1 and a viscosity of 0.004: Re = 4 Q / (pi nu), and Wo = sqrt(2 pi / nu) / 2.
TEST(FlowScales, OfAPipeWarnOfCellsThatAreTooThick) {
  CaseSpec spec = pipe_case("2 + sin(2 * pi * t)", Profile::womersley);
  spec.fluid.viscosity = 0.004;
  spec.time = {0.1, 0.3};
  const auto warnings_for = [&spec](const Mesh& pipe) {
    const Problem problem(spec, pipe);
    return wall_mesh_warnings(problem, flow_scales(problem));
  };
  const Mesh layered = layered_pipe({4, 2, 4, 0.015, 1.5, true});
  const FlowScales scales = flow_scales(Problem(spec, layered)).front();
  EXPECT_NEAR(scales.diameter, 1, 0.005);
  EXPECT_NEAR(scales.peak_reynolds, 3000 / pi, 5);
  EXPECT_NEAR(scales.mean_reynolds, 2000 / pi, 5);
  EXPECT_NEAR(scales.womersley, std::sqrt(500 * pi) / 2, 0.1);
  EXPECT_THAT(warnings_for(layered), IsEmpty());
  const auto too_thick = ElementsAre(HasSubstr("oscillating layer is 0.036 thick"));
  EXPECT_THAT(warnings_for(quarter_pipe(0, pipe_radius, 0.25)), too_thick);
  EXPECT_THAT(warnings_for(layered_pipe({3, 2, 2, 0.002, 1.5, true})), too_thick);
  EXPECT_THAT(warnings_for(layered_pipe({2, 2, 4, 0.015, 1.5})),
              ElementsAre(HasSubstr("flat faces")));
}

TEST(FlowScales, OfAChannelComeFromAVelocityOrAPressure) {
  CaseSpec spec = steady_rigid_flow();
  spec.fluid.viscosity = 0.01;
  spec.time = {0.1, 2};
  spec.boundaries = {boundary_on("x0", "velocity", {parse("3 * (1 - y^2)"), Value(0)}),
                     boundary_on("x1", "pressure", {parse("sin(pi * t)")}),
                     boundary_on("y0", "symmetry")};
  const std::vector<FlowScales> scales = flow_scales(Problem(spec, shear_channel));
  ASSERT_EQ(scales.size(), 2U);
  EXPECT_NEAR(scales[0].peak_reynolds, 2 * 2 / 0.01, 1e-9);
  EXPECT_EQ(scales[0].womersley, 0);
  EXPECT_EQ(scales[1].peak_reynolds, 0);
  EXPECT_NEAR(scales[1].womersley, std::sqrt(pi / 0.01), 0.02);
}

TEST(FlowScales, FindTheFrequencyOverAnyDuration) {
  CaseSpec spec = steady_rigid_flow();
  const auto scales_of = [&spec](const std::string& type, VectorValue value, double end) {
    spec.time = {0.01, end};
    spec.boundaries = {boundary_on("x0", type, std::move(value)),
                       boundary_on("x1", "pressure", {Value(0)}),
                       boundary_on("y0", "velocity", {Value(0), Value(0)})};
    return flow_scales(Problem(spec, shear_channel)).at(0);
  };
  const Value beat = parse("1 + sin(2 * pi * t)");
  for (const double end : {0.1, 1.3, 500.0}) {
    EXPECT_NEAR(scales_of("flow_rate", {beat}, end).frequency, 2 * pi, 0.01);
  }
  EXPECT_NEAR(scales_of("traction", {beat, Value(0)}, 1).frequency, 2 * pi, 0.01);
  EXPECT_LT(scales_of("flow_rate", {parse("t")}, 0.1).frequency, 1e-3);
  const FlowScales ripple = scales_of("flow_rate", {parse("1 + 1e-4 * sin(90 * t)")}, 1);
  EXPECT_EQ(ripple.frequency, 0);
  EXPECT_NEAR(ripple.diameter, 1, 1e-12);
}

}  // namespace
}  // namespace thetafsi::test
