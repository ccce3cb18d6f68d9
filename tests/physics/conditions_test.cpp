#include <gmock/gmock.h>

#include "support/values.hpp"
#include "verify/boxes.hpp"
#include "verify/studies.hpp"

namespace thetafsi::test {
namespace {

using ::testing::HasSubstr;

/// The unit square with a stiff wall on top, stepped to its steady state.
CaseSpec steady_case() {
  CaseSpec spec = box_case();
  spec.solid.material.moduli.shear = 50;
  spec.solid.material.moduli.lame_lambda = 100;
  spec.time = {10, 100, 1};
  spec.coupling.tolerance = 1e-9;
  return spec;
}

const Mesh square = structured_box({1, 4, 0.5, 2, 0.5, 2});

TEST(Conditions, ClosedFluidCarriesHydrostaticPressureFromTheWall) {
  CaseSpec spec = steady_case();
  spec.fluid.body_force.components = {Value(0), Value(-4)};
  spec.boundaries = {boundary_on("x0", "symmetry"), boundary_on("x1", "symmetry"),
                     boundary_on("y0", "no_slip"), boundary_on("y1", "pressure", {Value(3)})};
  spec.probes = {probe_at("p", ProbeField::pressure, {0.3, 0.1}),
                 probe_at("top", ProbeField::displacement, {0.3, 1})};
  const std::vector<double> probes = run_to_end(spec, square)->probes();
  EXPECT_NEAR(probes[0], 3 + 4 * 0.4, 1e-6);
  EXPECT_NEAR(probes[1], 0, 1e-9);
  // Uniaxial strain of the wall, with the modulus lambda + 2 mu.
  EXPECT_NEAR(probes[2], -3 * 0.5 / 200, 1e-8);
}

TEST(Conditions, PistonDrivesOutWhatItDisplaces) {
  CaseSpec spec = steady_case();
  spec.time = {0.1, 0.5, 1};
  spec.boundaries = {
      boundary_on("x0", "symmetry"), boundary_on("y0", "symmetry"),
      boundary_on("x1", "pressure", {Value(0)}, Side::fluid),
      boundary_on("x1", "displacement", {Value(0), parse("-0.01 * t")}, Side::solid)};
  spec.probes = {flow_through("x1"), flow_through("interface"),
                 probe_at("corner", ProbeField::velocity, {1, 0.5})};
  const std::vector<double> probes = run_to_end(spec, square)->probes();
  EXPECT_GT(probes[0], 1e-3);
  EXPECT_NEAR(probes[0] + probes[1], 0, 1e-10);
  // The wall's prescribed motion binds the fluid at their common node.
  EXPECT_NEAR(probes[3], -0.01, 1e-14);
}

TEST(Conditions, InletYieldsToNoSlipAndToTheWall) {
  CaseSpec spec = steady_case();
  spec.boundaries = {boundary_on("x0", "velocity", {Value(1), Value(0)}, Side::fluid),
                     boundary_on("x1", "pressure", {Value(0)}, Side::fluid),
                     boundary_on("y0", "no_slip"), boundary_on("y1", "fixed")};
  spec.probes = {probe_at("low", ProbeField::velocity, {0, 0}),
                 probe_at("mid", ProbeField::velocity, {0, 0.25}),
                 probe_at("high", ProbeField::velocity, {0, 0.5})};
  const std::vector<double> probes = run_to_end(spec, square)->probes();
  EXPECT_NEAR(probes[0], 0, 1e-14);
  EXPECT_NEAR(probes[2], 1, 1e-14);
  EXPECT_NEAR(probes[4], 0, 1e-7);
}

TEST(Conditions, CurvedSymmetryIsRefused) {
  Mesh mesh = square;
  mesh.points[2][1] -= 0.02;
  EXPECT_THAT([&] { Problem(channel_case(), mesh); },
              ::testing::ThrowsMessage<Error>(HasSubstr("must be flat")));
}

TEST(Start, IsDampedOnlyWhenItBreaksAConstraint) {
  const auto reason = [](const std::function<void(CaseSpec&)>& change) {
    CaseSpec spec = channel_case();
    spec.boundaries.resize(3);
    change(spec);
    return thetafsi::Run(std::make_shared<CheckedCase>(spec, square)).method().damped_start();
  };
  const auto moving_top = [&](const char* lift) {
    return reason([lift](CaseSpec& spec) {
      spec.boundaries.push_back(boundary_on("y1", "displacement", {Value(0), parse(lift)}));
    });
  };
  const auto flowing = [&](const char* speed) {
    return reason([speed](CaseSpec& spec) {
      spec.fluid.initial_velocity.components = {parse(speed), Value(0)};
    });
  };
  EXPECT_EQ(reason([](CaseSpec& spec) { spec.boundaries[0].value.components = {Value(1e4)}; }), "");
  EXPECT_EQ(moving_top("1 - cos(100 * t)"), "");
  EXPECT_THAT(moving_top("t"), HasSubstr("differs from the motion"));
  EXPECT_THAT(moving_top("0.1"), HasSubstr("differs from the motion"));
  EXPECT_EQ(flowing("0.25 - y^2"), "");
  EXPECT_THAT(flowing("1"), HasSubstr("differ on the interface"));
  EXPECT_THAT(flowing("x * (0.5 - y)"), HasSubstr("divergence"));
}

}  // namespace
}  // namespace thetafsi::test
