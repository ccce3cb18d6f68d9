#include <gmock/gmock.h>

#include "coupling/alpha.hpp"
#include "support/table.hpp"
#include "verify/boxes.hpp"
#include "verify/manufactured.hpp"
#include "verify/studies.hpp"

namespace thetafsi::test {
namespace {

CaseSpec short_channel(Scheme scheme, double step, double tolerance) {
  CaseSpec spec = channel_case();
  spec.coupling.scheme = scheme;
  spec.coupling.tolerance = tolerance;
  spec.time = {step, 20 * step};
  spec.boundaries.front().value.components = {
      Value::parse("1e4 * sin(" + std::to_string(0.15 / step) + " * t)^2", "pulse")};
  spec.probes = {probe_at("p", ProbeField::pressure, {0.5, 0.1}),
                 probe_at("wall", ProbeField::displacement, {0.5, 0.5}), flow_through("x0")};
  return spec;
}

void expect_close(const CaseSpec& reference, const CaseSpec& spec, double tolerance) {
  const auto expected = probe_histories(reference, channel_mesh(0.4));
  const auto found = probe_histories(spec, channel_mesh(0.4));
  for (std::size_t k = 0; k < expected.size(); ++k) {
    EXPECT_LT(difference(expected[k], found[k]), tolerance) << "column " << k;
  }
}

TEST(Schemes, StrongSchemesShareTheMonolithicFixedPoint) {
  for (const Scheme scheme : {Scheme::robin, Scheme::robin_neumann, Scheme::robin_robin}) {
    CaseSpec reference = short_channel(Scheme::monolithic, 1e-4, 1e-10);
    CaseSpec spec = short_channel(scheme, 1e-4, 1e-10);
    reference.time.theta = spec.time.theta = 0.7;
    expect_close(reference, spec, 1e-8);
  }
}

TEST(Schemes, ToleranceHoldsForAnyAlphaAndStep) {
  for (const double step : {1e-4, 1e-2}) {
    for (const double alpha : {30.0, 3e4}) {
      SCOPED_TRACE(::testing::Message() << "step " << step << ", alpha " << alpha);
      CaseSpec spec = short_channel(Scheme::robin, step, 1e-4);
      spec.coupling.alpha = alpha;
      spec.solver.preconditioner = Preconditioning::matrix_free;
      expect_close(short_channel(Scheme::monolithic, step, 1e-9), spec, 2e-3);
    }
  }
}

TEST(Schemes, LooseSchemeTakesOnePassAndConvergesWithTheStep) {
  const Manufactured exact = Manufactured::from_rest(2, 2);
  const Mesh mesh = unstructured_box(2, 0.3);
  std::vector<double> errors;
  for (const int steps : {40, 160}) {
    CaseSpec spec = exact.spec();
    spec.coupling.scheme = Scheme::loose;
    spec.coupling.alpha = 10;
    spec.time = {0.4 / steps, 0.4, 1};
    const auto run = run_to_end(spec, mesh);
    EXPECT_EQ(run->summary().coupling.max, 1);
    errors.push_back(exact.errors(run->checked().problem.domain, run->method()).velocity);
  }
  // Its proven order is 1/2.
  EXPECT_LT(errors[1], errors[0] / 2);
}

TEST(Schemes, ACaseAtRestStaysThere) {
  for (const Scheme scheme : {Scheme::robin, Scheme::monolithic}) {
    CaseSpec spec = short_channel(scheme, 1e-4, 1e-4);
    spec.boundaries.front().value.components = {Value(0)};
    for (const auto& history : probe_histories(spec, channel_mesh(0.2))) {
      EXPECT_THAT(history, ::testing::Each(0));
    }
  }
}

TEST(Schemes, ShortenedLastStepKeepsTheAccuracy) {
  const Manufactured exact = Manufactured::from_rest(2, 2);
  const Mesh mesh = unstructured_box(2, 0.3);
  const auto errors_with = [&](double step) {
    CaseSpec spec = exact.spec();
    spec.time = {step, 0.4};
    spec.coupling.tolerance = 1e-8;
    const auto run = run_to_end(spec, mesh);
    EXPECT_EQ(run->method().last().step.end, 0.4);
    return exact.errors(run->checked().problem.domain, run->method());
  };
  const Manufactured::Errors whole = errors_with(0.005);
  const Manufactured::Errors shortened = errors_with(0.4 / 80.4);
  EXPECT_LT(shortened.velocity, 2 * whole.velocity);
  EXPECT_LT(shortened.displacement, 2 * whole.displacement);
  EXPECT_LT(shortened.pressure, 2e-2);
}

TEST(Schemes, AVeryShortLastStepLeavesThePressureAlone) {
  CaseSpec spec = short_channel(Scheme::robin, 1e-4, 1e-4);
  const double whole = probe_histories(spec, channel_mesh(0.4)).front().back();
  spec.time.end += 1e-9;
  EXPECT_NEAR(probe_histories(spec, channel_mesh(0.4)).front().back() / whole, 1, 1e-4);
}

TEST(Schemes, VeryLongStepsStayAtTheSteadyState) {
  for (const Scheme scheme : {Scheme::robin, Scheme::monolithic}) {
    CaseSpec spec = short_channel(scheme, 1e8, 1e-4);
    spec.boundaries[0].value.components = {Value(1000)};
    spec.probes = {probe_at("wall", ProbeField::displacement, {2.5, 0.5})};
    spec.time = {1e8, 8e8, 1};
    const std::vector<double> lift = probe_histories(spec, channel_mesh(0.4)).back();
    // The spring carries the pressure, which falls linearly along the channel.
    const double expected = 500 / (4e6 * 0.1);
    EXPECT_NEAR(lift.back() / expected, 1, 0.01);
    EXPECT_LT(difference(std::vector(lift.size(), lift.front()), lift), 1e-3);
  }
}

TEST(Alpha, IsThePapersFormulaUpToItsMinimum) {
  CaseSpec spec = channel_case();
  // E = 5e6, nu = 0.49, H = 0.1 and R = 0.5.
  const double beta = 5e6 / (1 - 0.49 * 0.49) / 0.25;
  EXPECT_NEAR(optimal_alpha({spec, channel_mesh(0.2)}), 0.11 / 1e-4 + beta * 0.1 * 1e-4, 0.01);
  spec.time = {1, 1};
  EXPECT_NEAR(optimal_alpha({spec, channel_mesh(0.2)}), 0.2 * std::sqrt(1.1 * beta), 0.01);
}

}  // namespace
}  // namespace thetafsi::test
