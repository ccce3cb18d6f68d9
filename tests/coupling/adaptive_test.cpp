#include <gmock/gmock.h>

#include <complex>

#include "support/values.hpp"
#include "time/step_control.hpp"
#include "verify/boxes.hpp"
#include "verify/studies.hpp"

namespace thetafsi::test {
namespace {

TEST(ErrorEstimate, OfEqualMidpointStepsIsATwelfthOfTheThirdDifference) {
  const auto weights = local_error_weights({{{3, 4, 1}, {2, 3, 1}, {1, 2, 1}, {0, 1, 1}}});
  EXPECT_THAT(weights, ::testing::Pointwise(::testing::DoubleNear(1e-12),
                                            std::vector{1.0 / 12, -0.25, 0.25, -1.0 / 12}));
}

// y' = a y has the exact step exp(a tau).
TEST(ErrorEstimate, MatchesTrueLocalErrorsOfUnequalSteps) {
  using Complex = std::complex<double>;
  for (const Complex rate : {Complex(0, 1), Complex(-1, 0), Complex(-0.5, 2)}) {
    for (const double theta : {0.5, 0.51, 1.0}) {
      RecentSteps steps;
      std::array<Complex, estimated_steps> values;
      const std::array sizes{0.011, 0.004, 0.02, 0.01};
      Complex y = 1;
      Complex truth;
      double t = 0;
      for (int k = estimated_steps - 1; k >= 0; t += sizes[k--]) {
        steps[k] = {t, t + sizes[k], sizes[k], theta};
        values[k] = y / (1.0 - rate * steps[k].delta());
        const Complex next = (values[k] - (1 - theta) * y) / theta;
        truth = next - y * std::exp(rate * sizes[k]);
        y = next;
      }
      const auto weights = local_error_weights(steps);
      Complex estimate;
      for (int k = 0; k < estimated_steps; ++k) estimate += weights[k] * values[k];
      EXPECT_LT(std::abs(estimate / truth - 1.0), 0.05) << rate << " " << theta;
    }
  }
}

/// A free wall on its spring: it moves as a whole, with a frequency of 1.
CaseSpec oscillator() {
  CaseSpec spec = box_case();
  spec.fluid.present = false;
  spec.solid.spring = 1;
  spec.solid.initial_velocity.components = {Value(1), Value(0)};
  spec.probes = {probe_at("eta", ProbeField::displacement, {0.5, 0.2}),
                 probe_at("xi", ProbeField::velocity, {0.5, 0.2})};
  spec.probes.back().faces.side = Side::solid;
  spec.coupling.tolerance = 1e-10;
  spec.time = {0.1, 6, 0.5, true, 1e-5, 1e-6, 1};
  return spec;
}

TEST(AdaptiveSteps, EstimateTheTrueLocalErrorAndKeepItWithinTheTolerance) {
  std::complex<double> before(0, 1);
  int estimated = 0;
  const auto done =
      run_to_end(oscillator(), unstructured_box(2, 0.5), [&](const thetafsi::Run& run) {
        const StepRecord& record = run.method().last();
        const std::complex<double> now(run.probes()[0], run.probes()[2]);
        const double truth = std::abs(now - before * std::polar(1.0, -record.step.size));
        before = now;
        EXPECT_LE(truth, 1e-5);
        if (record.estimated_error == 0) return;
        ++estimated;
        EXPECT_NEAR(record.estimated_error / truth, 1, 0.05);
      });
  EXPECT_EQ(estimated, done->summary().steps - 3);
  // The tolerance allows steps of (12e-5)^(1/3).
  EXPECT_LT(done->summary().steps, 1.5 * 6 / std::cbrt(12e-5));
}

TEST(AdaptiveSteps, LandOnAJumpOnEachIntervalAndOnTheEnd) {
  CaseSpec spec = oscillator();
  spec.solid.body_force.components = {parse("t > 2.05 ? 1 : 0"), Value(0)};
  spec.output.interval = 0.7;
  std::vector<double> times;
  const auto done = run_to_end(spec, unstructured_box(2, 0.5), [&](const thetafsi::Run& run) {
    times.push_back(run.method().last().step.end);
  });
  EXPECT_THAT(times, ::testing::IsSupersetOf({0.7, 1.4, 2.05, 2.1, 2.8, 3.5, 4.2, 4.9, 5.6, 6.0}));
  EXPECT_EQ(times.back(), 6);
  EXPECT_GT(done->summary().rejected_steps, 0);
  EXPECT_NEAR(done->probes()[0], std::sin(6) + 1 - std::cos(6 - 2.05), 2e-3);
  EXPECT_THAT(done->notes(), ::testing::IsEmpty());
}

TEST(AdaptiveSteps, FindASmoothPulseAfterAQuietTime) {
  CaseSpec spec = oscillator();
  spec.solid.initial_velocity = {};
  spec.solid.body_force.components = {parse("exp(-((t - 3.3) / 0.01)^2) / (0.01 * sqrt(pi))"),
                                      Value(0)};
  EXPECT_NEAR(run_to_end(spec, unstructured_box(2, 0.5))->probes()[0], std::sin(6 - 3.3), 0.01);
}

TEST(AdaptiveSteps, ReportThePressureOfAStepThatAJumpHasShortened) {
  CaseSpec spec = box_case();
  spec.solid.present = false;
  spec.boundaries = {boundary_on("x0", "pressure", {parse("t < 0.2 ? 0 : 100")}),
                     boundary_on("x1", "pressure", {Value(0)}), boundary_on("y0", "symmetry"),
                     boundary_on("interface", "symmetry")};
  spec.probes = {probe_on("x0", ProbeField::mean_pressure)};
  spec.time = {0.1, 0.5, 0.5, true, 1e-4, 1e-6, 0.1};
  run_to_end(spec, unstructured_box(2, 0.5), [](const thetafsi::Run& run) {
    EXPECT_EQ(run.probes()[0] > 99, run.method().last().step.end > 0.2);
  });
}

TEST(StepControl, GrowsToAWholeIntervalFromJustBelowIt) {
  CaseSpec spec = oscillator();
  spec.output.interval = spec.time.max_step =
      1.001 * 32 * spec.time.step * std::cbrt(spec.time.tolerance);
  StepControl control(spec, {});
  Step step;
  for (int k = 0; k < 20; ++k) {
    step = control.next(step);
    control.accepts(step, 0);
  }
  EXPECT_NEAR(step.size / spec.output.interval, 1, 1e-9);
}

TEST(AdaptiveSteps, SayWhenTheShortestStepMissesTheTolerance) {
  CaseSpec spec = oscillator();
  spec.time.min_step = 0.2;
  EXPECT_THAT(run_to_end(spec, unstructured_box(2, 0.5))->notes(),
              ::testing::Contains(::testing::HasSubstr("missed time.tolerance")));
}

TEST(StepControl, BoundsEachChangeAndRetreatsFromFailuresDownToTheShortestStep) {
  const CaseSpec spec = oscillator();
  StepControl control(spec, {});
  Step step = control.next({});
  EXPECT_TRUE(control.accepts(step, 0));
  EXPECT_DOUBLE_EQ(control.next(step).size, 2 * step.size);
  step = control.next(step);
  EXPECT_FALSE(control.accepts(step, 1e6));
  EXPECT_DOUBLE_EQ(control.next({}).size, 0.2 * step.size);
  while (control.retreats_from(control.next({}))) ASSERT_LT(control.rejected(), 20);
  EXPECT_EQ(control.next({}).size, spec.time.min_step);
}

}  // namespace
}  // namespace thetafsi::test
