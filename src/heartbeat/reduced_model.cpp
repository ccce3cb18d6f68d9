#include "heartbeat/reduced_model.hpp"

#include <Eigen/LU>

namespace thetafsi {
namespace {

/// With theta = 1/2, a value without a capacitor or an inertia of its own could alternate for
/// ever, and the periodic state would not be unique.
constexpr double least_reduced_theta = 0.505;

/// Of the pressure. A smaller swing says nothing of the compliance.
constexpr double least_telling_swing = 1e-3;

/// Takes the steps of a model with one set of circuits.
class ReducedStepper {
 public:
  ReducedStepper(const ReducedModel& model, const Circuits& circuits)
      : model_(model),
        circuits_(circuits),
        delta_(model.step(0).delta()),
        inertia_(model.vessel.inertance / delta_),
        impedance_(inertia_ + model.vessel.resistance),
        mobility_(Eigen::MatrixXd::Zero(model.size(), model.size())) {
    std::vector<int> free;
    Eigen::MatrixXd loaded = impedance_;
    for (int k = 0; k < model.size(); ++k) {
      if (model.kinds[k] != Opening::Kind::flow) free.push_back(k);
      if (circuits[k]) loaded(k, k) += circuits[k]->resistance(delta_);
    }
    mobility_(free, free) = Eigen::MatrixXd(Eigen::MatrixXd(loaded(free, free)).inverse());
  }

  /// Returns the openings' pressures at t^{n+theta}.
  Eigen::VectorXd take(int number, ReducedState& state) const {
    const Step step = model_.step(number);
    const Eigen::VectorXd push = inertia_ * state.flows + model_.pressure_defects.col(number);
    Eigen::VectorXd flows = Eigen::VectorXd::Zero(model_.size());
    Eigen::VectorXd behind = model_.given.col(number);
    for (int k = 0; k < model_.size(); ++k) {
      if (model_.kinds[k] == Opening::Kind::flow)
        flows[k] = state.flows[k] + step.theta * (model_.given(k, number) - state.flows[k]);
      if (circuits_[k]) behind[k] = circuits_[k]->pressure_without_flow(step, state.capacitors[k]);
    }
    // These are the flows at a mean pressure of zero. The balance of volume then gives that.
    flows += mobility_ * (push - impedance_ * flows - behind);
    const double storage = model_.vessel.compliance / delta_;
    const double pressure = (storage * state.pressure + model_.flow_defects[number] - flows.sum()) /
                            (storage + mobility_.sum());
    flows += pressure * mobility_.rowwise().sum();

    charge(step, flows, state);
    state.pressure += (pressure - state.pressure) / step.theta;
    state.flows += (flows - state.flows) / step.theta;
    return (push - impedance_ * flows).array() + pressure;
  }

  /// Takes the capacitors through a step with these flows at t^{n+theta}.
  void charge(const Step& step, const Eigen::VectorXd& flows, ReducedState& state) const {
    for (int k = 0; k < model_.size(); ++k) {
      if (!circuits_[k]) continue;
      Circuit::State& held = state.capacitors[k];
      const Circuit::State midstep = circuits_[k]->midstep_state(step, held, flows[k]);
      for (int j = 0; j < length(held); ++j) held[j] += (midstep[j] - held[j]) / step.theta;
    }
  }

 private:
  const ReducedModel& model_;
  const Circuits& circuits_;
  double delta_;
  Eigen::MatrixXd inertia_;
  Eigen::MatrixXd impedance_;
  /// The flows that pressures drive through the openings whose flow is not given.
  Eigen::MatrixXd mobility_;
};

Eigen::MatrixXd matrix_power(Eigen::MatrixXd base, int exponent) {
  Eigen::MatrixXd result = Eigen::MatrixXd::Identity(base.rows(), base.cols());
  for (; exponent > 0; exponent /= 2, base *= base) {
    if (exponent % 2 == 1) result *= base;
  }
  return result;
}

/// The slope of the line through the points, unless they do not tell it.
double fitted_compliance(const Eigen::ArrayXd& pressures, const Eigen::ArrayXd& volumes,
                         double otherwise) {
  const Eigen::ArrayXd swing = pressures - pressures.mean();
  const double variance = swing.square().mean();
  if (std::sqrt(variance) <= least_telling_swing * std::abs(pressures.mean())) return otherwise;
  const double slope = (swing * volumes).mean() / variance;
  return slope > 0 ? slope : otherwise;
}

}  // namespace

Eigen::VectorXd ReducedState::packed() const {
  std::vector<double> all{pressure};
  all.insert(all.end(), flows.begin(), flows.end());
  for (const Circuit::State& held : capacitors) all.insert(all.end(), held.begin(), held.end());
  return Eigen::VectorXd::Map(all.data(), length(all));
}

void ReducedState::unpack(const Eigen::VectorXd& numbers) {
  auto next = numbers.begin();
  pressure = *next++;
  for (double& flow : flows) flow = *next++;
  for (Circuit::State& held : capacitors) {
    for (double& value : held) value = *next++;
  }
}

ReducedModel::ReducedModel(LumpedVessel lumped, std::vector<Opening::Kind> opening_kinds,
                           Eigen::MatrixXd given_values, double beat_period, double case_theta)
    : vessel(std::move(lumped)),
      kinds(std::move(opening_kinds)),
      given(std::move(given_values)),
      pressure_defects(Eigen::MatrixXd::Zero(size(), steps())),
      flow_defects(Eigen::VectorXd::Zero(steps())),
      period(beat_period),
      theta(std::max(case_theta, least_reduced_theta)) {}

Step ReducedModel::step(int number) const {
  const double size = period / steps();
  return {start + number * size, start + (number + 1) * size, size, theta};
}

BeatSamples ReducedModel::run(const Circuits& circuits, ReducedState& state) const {
  const ReducedStepper stepper(*this, circuits);
  BeatSamples beat{Eigen::MatrixXd(size(), steps()), Eigen::MatrixXd(size(), steps())};
  for (int number = 0; number < steps(); ++number) {
    beat.pressures.col(number) = stepper.take(number, state);
    beat.flows.col(number) = state.flows;
  }
  return beat;
}

// A step takes x to A x + b, with the same A in each. So a beat takes it to A^N x + c.
ReducedState ReducedModel::periodic_state(const Circuits& circuits) const {
  ReducedState state{0, Eigen::VectorXd::Zero(size()), {}};
  for (const auto& circuit : circuits)
    state.capacitors.emplace_back(circuit ? circuit->capacitances().size() : 0);
  const Eigen::Index count = state.packed().size();
  const ReducedStepper stepper(*this, circuits);
  const auto after_step = [&](const Eigen::VectorXd& x) {
    ReducedState trial = state;
    trial.unpack(x);
    stepper.take(0, trial);
    return trial.packed();
  };
  const Eigen::MatrixXd identity = Eigen::MatrixXd::Identity(count, count);
  const Eigen::VectorXd offset = after_step(Eigen::VectorXd::Zero(count));
  // A probe as large as b keeps its digits beside b.
  const double probe = std::max(1.0, offset.cwiseAbs().maxCoeff());
  Eigen::MatrixXd a(count, count);
  for (int k = 0; k < count; ++k) a.col(k) = (after_step(probe * identity.col(k)) - offset) / probe;
  run(circuits, state);
  state.unpack((identity - matrix_power(a, steps())).partialPivLu().solve(state.packed()));
  return state;
}

BeatSamples ReducedModel::periodic_beat(const Circuits& circuits) const {
  ReducedState state = periodic_state(circuits);
  return run(circuits, state);
}

BeatSamples ReducedModel::calibrate(const BeatSamples& real, const Circuits& circuits,
                                    int unsettled, ReducedState& state) {
  const ReducedStepper stepper(*this, circuits);
  const double size_of_step = step(0).size;
  // The openings with the least inertia tell the mean pressure best.
  Eigen::VectorXd weights = vessel.inertance.diagonal().cwiseInverse();
  weights /= weights.sum();
  BeatSamples seen = real;
  Eigen::ArrayXd pressures(steps());
  Eigen::ArrayXd pressure_rates(steps());
  Eigen::ArrayXd volumes(steps());
  double volume = 0;
  for (int n = 0; n < steps(); ++n) {
    const Eigen::VectorXd change = real.flows.col(n) - state.flows;
    const Eigen::VectorXd flows = state.flows + theta * change;
    const Eigen::VectorXd drops =
        vessel.inertance * change / size_of_step + vessel.resistance * flows;
    for (int k = 0; k < size(); ++k) {
      if (kinds[k] == Opening::Kind::flow) given(k, n) = real.flows(k, n);
      if (kinds[k] == Opening::Kind::pressure) seen.pressures(k, n) = given(k, n);
      if (!circuits[k]) continue;
      seen.pressures(k, n) = circuits[k]->pressure_without_flow(step(n), state.capacitors[k]) +
                             circuits[k]->resistance(step(n).delta()) * flows[k];
    }
    pressures[n] = weights.dot(real.pressures.col(n) + drops);
    const double rise = pressures[n] - state.pressure;
    pressure_rates[n] = rise / size_of_step;
    pressure_defects.col(n) =
        (seen.pressures.col(n) + drops).array() - (state.pressure + theta * rise);
    flow_defects[n] = flows.sum();
    volumes[n] = volume -= size_of_step * flows.sum();
    stepper.charge(step(n), flows, state);
    state.pressure = pressures[n];
    state.flows = real.flows.col(n);
  }
  if (const int settled = steps() - unsettled; vessel.compliance > 0) {
    vessel.compliance =
        fitted_compliance(pressures.tail(settled), volumes.tail(settled), vessel.compliance);
  }
  flow_defects += vessel.compliance * pressure_rates.matrix();
  if (unsettled > 0) flow_defects.head(unsettled).fill(flow_defects.head(unsettled).mean());
  for (int n = 0; n < unsettled; ++n) {
    const double share = (n + 1.0) / (unsettled + 1);
    pressure_defects.col(n) =
        (1 - share) * pressure_defects.col(steps() - 1) + share * pressure_defects.col(unsettled);
  }
  return seen;
}

}  // namespace thetafsi
