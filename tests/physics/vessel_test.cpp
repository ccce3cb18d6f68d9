// Inlets, outlets, supports and forces.

#include <gmock/gmock.h>

#include "support/values.hpp"
#include "verify/boxes.hpp"
#include "verify/studies.hpp"

namespace thetafsi::test {
namespace {

using ::testing::DoubleNear;
using ::testing::HasSubstr;
using ::testing::Pointwise;
using Numbers = std::vector<double>;

/// The fluid alone, stepped to its steady state.
CaseSpec rigid_case() {
  CaseSpec spec = box_case();
  spec.solid.present = false;
  spec.time = {1e4, 3e4, 1};
  spec.coupling.tolerance = 1e-10;
  return spec;
}

/// The fluid is 2 long and 1 high.
const Mesh channel = structured_box({2, 6, 1, 4, 0.5, 2});

TEST(Inlet, DeliversItsFlowThroughAnyShape) {
  for (const Profile profile : {Profile::plug, Profile::parabolic, Profile::womersley}) {
    CaseSpec spec = rigid_case();
    spec.time = {0.07, 0.2};
    spec.coupling.tolerance = 1e-2;
    const Value flow = parse("1 + abs(sin(9 * t))");
    spec.boundaries = {boundary_on("x0", "flow_rate", {flow}),
                       boundary_on("x1", "pressure", {Value(0)}), boundary_on("y0", "no_slip"),
                       boundary_on("y1", "symmetry"), boundary_on("z0", "no_slip")};
    spec.boundaries[0].profile = profile;
    spec.boundaries[0].period = pi / 9;
    spec.probes = {flow_through("x0")};
    EXPECT_THAT(
        probe_histories(spec, unstructured_box(3, 0.3))[0],
        Pointwise(DoubleNear(1e-12), Numbers{-flow.at(0.07), -flow.at(0.14), -flow.at(0.2)}));
  }
}

TEST(Inlet, WomersleyProfileForgetsARamp) {
  const auto velocity_in_fourth_beat = [](const std::string& ramp) {
    CaseSpec spec = rigid_case();
    spec.fluid.viscosity = 0.04;
    spec.boundaries = {boundary_on("x0", "flow_rate", {parse(ramp + " * (0.3 + sin(2 * pi * t))")}),
                       boundary_on("x1", "pressure", {Value(0)}), boundary_on("y0", "no_slip")};
    spec.boundaries[0].profile = Profile::womersley;
    spec.boundaries[0].period = 1;
    return Problem(spec, channel).prescribed(Side::fluid, 0, 3.1);
  };
  EXPECT_THAT(velocity_in_fourth_beat("min(t, 1)"),
              Pointwise(DoubleNear(1e-12), velocity_in_fourth_beat("1")));
}

TEST(RigidFluid, FlowsAlikeAtAnyLevelOfPressure) {
  for (const std::string inlet : {"pressure", "flow_rate"}) {
    const auto speeds_at = [inlet](double level) {
      CaseSpec spec = rigid_case();
      spec.time.end = spec.time.step;
      spec.coupling = {};
      spec.solver.preconditioner = Preconditioning::matrix_free;
      spec.boundaries = {boundary_on("x0", inlet, {Value(inlet == "pressure" ? level + 24 : 1)}),
                         boundary_on("x1", "resistance", {Value(level)}),
                         boundary_on("y0", "no_slip")};
      spec.probes = {probe_at("u", ProbeField::velocity, {0.7, 0.2}), flow_through("x1")};
      return run_to_end(spec, channel)->probes();
    };
    EXPECT_THAT(speeds_at(1e7), Pointwise(DoubleNear(1e-3), speeds_at(0)));
  }
}

TEST(SealedFluid, CarriesPoiseuilleFlowWithZeroMeanPressure) {
  for (const auto preconditioner : {Preconditioning::automatic, Preconditioning::matrix_free}) {
    CaseSpec spec = rigid_case();
    spec.solver.preconditioner = preconditioner;
    spec.boundaries = {boundary_on("x0", "flow_rate", {Value(1)}),
                       boundary_on("x1", "flow_rate", {Value(-1)}), boundary_on("y0", "no_slip")};
    spec.probes = {probe_at("u", ProbeField::velocity, {0.7, 0.5}),
                   probe_on("x0", ProbeField::mean_pressure),
                   probe_on("interface", ProbeField::force), probe_on("x0", ProbeField::force)};
    // u = 6 y (1 - y) and p = 12 (1 - x). The wall bears the shear 6, and the inlet the pressure.
    EXPECT_THAT(run_to_end(spec, channel)->probes(),
                Pointwise(DoubleNear(1e-7), Numbers{1.5, 0, 12, 12, 0, -12, 0}));

    spec.boundaries[1].value.components = {Value(-0.9)};
    EXPECT_THAT([&] { Problem(spec, channel); },
                ::testing::ThrowsMessage<Error>(HasSubstr("net inflow is 0.1")));
    spec.time.step = spec.time.end / 1000;
    spec.boundaries[1].value.components = {parse("abs(t - 90) < 1 ? -0.985 : -1")};
    EXPECT_THAT([&] { Problem(spec, channel); },
                ::testing::ThrowsMessage<Error>(HasSubstr("net inflow is 0.015 at t = 90")));
  }
}

TEST(Force, OfAFluidAtRestIsItsWeight) {
  CaseSpec spec = rigid_case();
  spec.fluid.body_force.components = {Value(0), Value(-3)};
  spec.boundaries = {boundary_where("1", "no_slip"),
                     boundary_on("interface", "pressure", {Value(0)})};
  spec.probes = {probe_on("y0", ProbeField::force), probe_on("x1", ProbeField::force)};
  EXPECT_THAT(run_to_end(spec, channel)->probes(),
              Pointwise(DoubleNear(1e-8), Numbers{0, -6, 1.5, 0}));
}

TEST(Outlets, ShareTheFlowAsTheirResistancesSay) {
  for (const auto preconditioner : {Preconditioning::automatic, Preconditioning::matrix_free}) {
    CaseSpec spec = rigid_case();
    spec.fluid.viscosity = 1e-3;
    spec.solver.preconditioner = preconditioner;
    spec.boundaries = {boundary_on("y0", "flow_rate", {Value(4)}),
                       boundary_on("x0", "resistance", {Value(0)}),
                       boundary_on("x1", "windkessel", {Value(2e4)})};
    spec.boundaries[1].numbers["resistance"] = 2e4;
    spec.boundaries[2].numbers = windkessel_numbers(1e4, 1e-6, 3e4, 0);
    spec.probes = {flow_through("x0"), flow_through("x1"),
                   probe_on("x0", ProbeField::mean_pressure)};
    const auto run = run_to_end(spec, channel);
    EXPECT_NEAR(run->probes()[0], 3, 1e-5);
    EXPECT_NEAR(run->probes()[1], 1, 1e-5);
    EXPECT_NEAR(run->probes()[2] / 6e4, 1, 1e-5);
  }
}

TEST(Support, BearsAPressureThroughItsSpringAndDamper) {
  for (const auto preconditioner : {Preconditioning::automatic, Preconditioning::matrix_free}) {
    // A light, stiff block creeps on its support: 4 w' + 10 w = 5 - 2.
    CaseSpec spec = box_case();
    spec.solver.preconditioner = preconditioner;
    spec.fluid.present = false;
    spec.solid.density = 1e-5;
    spec.solid.material.moduli.shear = spec.solid.material.moduli.lame_lambda = 1e4;
    spec.boundaries = {boundary_on("interface", "pressure", {Value(5)}),
                       boundary_on("y1", "support", {Value(2)})};
    spec.boundaries[1].numbers["stiffness"] = 10;
    spec.boundaries[1].numbers["damping"] = 4;
    spec.probes = {probe_at("w", ProbeField::displacement, {1, 1.5})};
    spec.time = {0.01, 0.4};
    spec.coupling.tolerance = 1e-7;
    EXPECT_NEAR(run_to_end(spec, channel)->probes()[1], 0.3 * (1 - std::exp(-1)), 1e-4);
  }
}

TEST(Energy, BalancesWithOutletsAndSupportsInEveryScheme) {
  std::vector<Numbers> answers;
  for (const Scheme scheme : {Scheme::robin, Scheme::monolithic}) {
    CaseSpec spec = box_case();
    spec.solid.material.moduli.shear = spec.solid.material.moduli.lame_lambda = 200;
    spec.boundaries = {boundary_on("x0", "flow_rate", {parse("sin(5 * t)^2")}, Side::fluid),
                       boundary_on("x1", "windkessel", {Value(1)}, Side::fluid),
                       boundary_on("y0", "symmetry"), boundary_on("y1", "support", {Value(1)})};
    spec.boundaries[1].numbers = windkessel_numbers(20, 1e-3, 100, 2);
    spec.boundaries[3].numbers["stiffness"] = 300;
    spec.boundaries[3].numbers["damping"] = 7;
    spec.probes = {flow_through("x1"), probe_on("interface", ProbeField::force)};
    spec.time = {0.02, 0.2, 0.6};
    spec.coupling = {scheme, {}, 1e-11, Criterion::residual, Acceleration::anderson, 500};
    answers.push_back(run_to_end(spec, channel, [](const thetafsi::Run& run) {
                        EXPECT_LT(std::abs(run.method().last().defect), 1e-9);
                      })->probes());
  }
  EXPECT_THAT(answers[0], Pointwise(DoubleNear(1e-7), answers[1]));
}

}  // namespace
}  // namespace thetafsi::test
