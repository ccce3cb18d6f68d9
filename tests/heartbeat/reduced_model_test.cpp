// The reduced model and the tuning, against the impedances of their circuits.

#include <gmock/gmock.h>

#include <complex>

#include "heartbeat/infusion.hpp"
#include "heartbeat/outlet_tuner.hpp"
#include "verify/boxes.hpp"
#include "verify/pipes.hpp"

namespace thetafsi::test {
namespace {

using Phasor = std::complex<double>;

/// An inlet with the flow 5 + 3 sin(2 pi t), and Windkessels, each behind a pipe of its own.
struct Star {
  static constexpr int steps = 400;
  static constexpr double pipe_resistance = 0.5;
  static constexpr Phasor s{0, 2 * pi};

  explicit Star(int outlets) {
    spec.heartbeat.emplace().period = 1;
    spec.boundaries = {boundary_on("inlet", "flow_rate")};
    openings = {{0, Opening::Kind::flow, "inlet", {}, 1}};
    for (int k = 1; k <= outlets; ++k) {
      spec.boundaries.push_back(boundary_on("outlet", "windkessel", {Value(0)}));
      spec.boundaries.back().numbers = windkessel_numbers(2 * k, 0.1 / k, 20 * k, 0);
      openings.push_back({k, Opening::Kind::circuit, "outlet", {}, 1.0 * k});
    }
  }

  [[nodiscard]] ReducedModel model(double compliance, double drops = 1) const {
    const int size = length(openings);
    std::vector<Opening::Kind> kinds(size, Opening::Kind::circuit);
    kinds.front() = Opening::Kind::flow;
    Eigen::MatrixXd given = Eigen::MatrixXd::Zero(size, steps);
    for (int n = 0; n < steps; ++n) given(0, n) = -5 - 3 * std::sin(2 * pi * (n + 1) / steps);
    const Eigen::MatrixXd pipes = drops * Eigen::MatrixXd::Identity(size, size);
    return {{compliance, pipe_inertance * pipes, pipe_resistance * pipes}, kinds, given, 1, 0.5};
  }

  [[nodiscard]] Circuits circuits() const { return Tuning{}.circuits(spec, openings); }

  void ask_for(double systolic, double diastolic) {
    spec.heartbeat->systolic = systolic;
    spec.heartbeat->diastolic = diastolic;
    for (BoundarySpec& boundary : spec.boundaries) boundary.is_tuned = boundary.is_outlet();
  }

  /// Of an outlet with its pipe, and of the whole as the inlet sees it.
  [[nodiscard]] Phasor branch(const Tuning& tuning, int k, Phasor rate) const {
    const BoundarySpec outlet = tuning.applied_to(spec.boundaries[k], k);
    const double distal = outlet.number("distal_resistance");
    return pipe_resistance + rate * pipe_inertance + outlet.number("proximal_resistance") +
           distal / (1.0 + rate * distal * outlet.number("capacitance"));
  }
  [[nodiscard]] Phasor impedance(const Tuning& tuning, double compliance, Phasor rate) const {
    Phasor admittance = rate * compliance;
    for (int k = 1; k < length(openings); ++k) admittance += 1.0 / branch(tuning, k, rate);
    return pipe_resistance + rate * pipe_inertance + 1.0 / admittance;
  }

  double pipe_inertance = 0.2;
  CaseSpec spec;
  std::vector<Opening> openings;
};

TEST(ReducedModels, HaveThePeriodicPressureOfTheirImpedance) {
  const Star star(3);
  for (const double compliance : {0.0, 0.05}) {
    const ReducedModel model = star.model(compliance);
    const BeatSamples beat = model.periodic_beat(star.circuits());
    for (int n = 0; n < Star::steps; ++n) {
      const Phasor wave = 3.0 * std::exp(Star::s * model.step(n).middle());
      const double exact = 5 * star.impedance({}, compliance, 0).real() +
                           (star.impedance({}, compliance, Star::s) * wave).imag();
      ASSERT_NEAR(beat.pressures(0, n), exact, 2e-3) << compliance << " at step " << n;
    }
  }
}

TEST(ReducedModels, LearnThePeriodicBeatFromOneThatIsFarFromIt) {
  const Star star(2);
  const Circuits circuits = star.circuits();
  constexpr double compliance = 0.1;
  const ReducedState start{40, Eigen::Vector3d(-5, 3, 2), {{}, {35}, {35}}};
  ReducedState state = start;
  const BeatSamples real = star.model(compliance).run(circuits, state);
  // The guess has half of the compliance, and a fifth too little inertia and resistance.
  ReducedModel guess = star.model(compliance / 2, 0.8);
  const BeatSamples seen = guess.calibrate(real, circuits, 0, state = start);
  EXPECT_NEAR(guess.vessel.compliance, compliance, 0.1 * compliance);
  EXPECT_LT(distance_between(guess.run(circuits, state = start), seen, 0), 1e-10);
  const double mean = 5 * star.impedance({}, compliance, 0).real();
  EXPECT_LT(real.pressures.row(0).mean(), 0.7 * mean);
  EXPECT_NEAR(guess.periodic_beat(circuits).pressures.row(0).mean(), mean, 0.02 * mean);
}

TEST(ReducedModels, AnInfusionFillsAVesselThatHoldsMostOfTheVolume) {
  const Star star(2);
  const ReducedModel model = star.model(1);
  const double periodic = model.periodic_state(star.circuits()).pressure;
  ReducedState state{periodic - 1, Eigen::Vector3d(-5, 3, 2), {{}, {periodic - 8}, {periodic - 8}}};
  const Infusion infusion = approach_periodic_state(model, star.circuits(), state);
  model.run(infusion.applied_to(star.circuits(), 0), state);
  // By itself, the lack would fall by 6% in a beat.
  EXPECT_NEAR(state.pressure, periodic, 0.02);
}

TEST(OutletTuning, GivesTwentyOutletsTheirSharesAndTheInletItsPressures) {
  Star star(21);
  star.ask_for(120, 80);
  star.spec.boundaries[1].flow_share = 0.3;
  star.spec.boundaries[21].is_tuned = false;
  constexpr double compliance = 0.004;
  const Tuning tuning = tune_outlets(star.spec, star.openings, star.model(compliance), 0);
  EXPECT_EQ(tuning.limit, Tuning::Limit::none);
  EXPECT_NEAR(5 * star.impedance(tuning, compliance, 0).real(), 100, 0.01);
  EXPECT_NEAR(3 * std::abs(star.impedance(tuning, compliance, Star::s)), 20, 0.01);
  const auto share = [&](int k) {
    return (100 - 5 * Star::pipe_resistance) / star.branch(tuning, k, 0).real() / 5;
  };
  EXPECT_NEAR(share(1), 0.3, 1e-4);
  // The areas of the others are 2 to 20, which add up to 209.
  for (int k = 2; k <= 20; ++k) EXPECT_NEAR(share(k), (0.7 - share(21)) * k / 209, 1e-5) << k;
}

TEST(OutletTuning, KeepsTheLevelOfAPulseThatIsOutOfReach) {
  // A compliance C alone allows a pulse of 6 / (2 pi C), and the inlet's pipe needs one of 8.
  for (const auto& [pulse, compliance, limit] :
       {std::tuple(40.0, 0.03, Tuning::Limit::pulse_too_small),
        std::tuple(5.0, 0.0, Tuning::Limit::pulse_too_large)}) {
    Star star(2);
    star.ask_for(100 + pulse / 2, 100 - pulse / 2);
    const Tuning tuning = tune_outlets(star.spec, star.openings, star.model(compliance), 0);
    EXPECT_EQ(tuning.limit, limit);
    EXPECT_NEAR(5 * star.impedance(tuning, compliance, 0).real(), 100, 0.01);
  }
}

TEST(OutletTuning, FindsAPulseThatOnlyAMiddlingCapacitanceGives) {
  Star star(1);
  star.pipe_inertance = 0.6;
  star.ask_for(120, 80);
  constexpr double compliance = 0.01;
  Tuning tuning = tune_outlets(star.spec, star.openings, star.model(compliance), 0);
  const auto amplitude = [&] { return 3 * std::abs(star.impedance(tuning, compliance, Star::s)); };
  EXPECT_EQ(tuning.limit, Tuning::Limit::none);
  EXPECT_NEAR(amplitude(), 20, 0.01);
  for (const double capacitance : {0.0, 1e9}) {
    tuning.values(1, Tuning::capacitance) = capacitance;
    EXPECT_GT(amplitude(), 20) << capacitance;
  }
}

TEST(LumpedVessels, OfATubeArePoiseuillesAndLames) {
  constexpr double tube_length = 10;
  constexpr double outer = 0.6;
  CaseSpec spec = box_case();
  spec.fluid.density = 2;
  spec.fluid.viscosity = 3;
  spec.solid.material.moduli = {5, 7};
  spec.time = {1, 1};
  spec.boundaries = {boundary_where("z < 1e-9", "pressure", {Value(0)}),
                     boundary_where("z > 10 - 1e-9", "pressure", {Value(0)}),
                     boundary_where("x * y < 1e-9", "symmetry")};
  const Problem problem(spec, layered_pipe({8, 20, 3, 0.05, 1.2, /*is_curved=*/true, tube_length,
                                            outer - thetafsi::pipe_radius}));
  const LumpedVessel vessel = lumped_vessel(problem, openings_of(problem));
  const Eigen::Vector2d through(-1, 1);
  const double area = pi * thetafsi::pipe_radius * thetafsi::pipe_radius / 4;
  EXPECT_NEAR(through.dot(vessel.inertance * through) / (2 * tube_length / area), 1, 0.02);
  const double poiseuille =
      8 * 3 * tube_length / (area * thetafsi::pipe_radius * thetafsi::pipe_radius);
  EXPECT_NEAR(through.dot(vessel.resistance * through) / poiseuille, 1, 0.05);
  // In plane strain, u / r = p (1 + nu) ((1 - 2 nu) r^2 + b^2) / (E (b^2 - r^2)).
  const double poisson = 7.0 / (2 * (5 + 7));
  const double young = 2 * 5 * (1 + poisson);
  const double strain =
      (1 + poisson) * ((1 - 2 * poisson) * 0.25 + outer * outer) / (young * (outer * outer - 0.25));
  EXPECT_NEAR(vessel.compliance / (2 * strain * area * tube_length), 1, 0.02);
}

}  // namespace
}  // namespace thetafsi::test
