#include "heartbeat/infusion.hpp"

#include <utility>

#include "heartbeat/infused_circuit.hpp"

namespace thetafsi {
namespace {

/// In periods, and in steps.
constexpr double shortest_infusion = 0.05;
constexpr double longest_infusion = 0.8;
constexpr int fewest_infusion_steps = 4;

/// Long enough for the flow and the rise of the pressure to be no harsher than the beat's own.
double infusion_duration(const ReducedModel& model, const BeatSamples& periodic, double lack) {
  double duration =
      std::max(shortest_infusion * model.period, fewest_infusion_steps * model.step(0).size);
  if (const double peak = periodic.pressures.cwiseAbs().maxCoeff(); peak > 0)
    duration = std::max(duration, std::abs(lack) / peak * model.period / 2);
  if (const double peak = periodic.flows.cwiseAbs().maxCoeff(); peak > 0)
    duration = std::max(duration, 2 * model.vessel.compliance * std::abs(lack) / peak);
  return std::min(duration, longest_infusion * model.period);
}

}  // namespace

Circuits Infusion::applied_to(Circuits circuits, double start) const {
  for (int k = 0; k < length(circuits); ++k) {
    if (!circuits[k] || volumes[k] == 0) continue;
    circuits[k] =
        std::make_unique<InfusedCircuit>(std::move(circuits[k]), volumes[k], start, duration);
  }
  return circuits;
}

Infusion approach_periodic_state(const ReducedModel& model, const Circuits& circuits,
                                 ReducedState& state) {
  const ReducedState periodic = model.periodic_state(circuits);
  const double lack = periodic.pressure - state.pressure;
  Infusion infusion{Eigen::VectorXd::Zero(model.size()),
                    infusion_duration(model, model.periodic_beat(circuits), lack)};
  const std::vector<Circuit::State> before = std::exchange(state.capacitors, periodic.capacitors);
  Eigen::VectorXd capacitances = Eigen::VectorXd::Zero(model.size());
  // The same in sum, each times the share of its infusion that flows to the vessel and not away.
  double reach = 0;
  double conductance = 0;
  for (int k = 0; k < model.size(); ++k) {
    if (!circuits[k]) continue;
    capacitances[k] = circuits[k]->capacitances().front();
    const double proximal = circuits[k]->resistance(1e-9 * model.period);
    const double whole = circuits[k]->resistance(1e9 * model.period);
    conductance += 1 / (whole + model.vessel.resistance(k, k));
    if (capacitances[k] > 0) reach += capacitances[k] * (1 - proximal / whole);
    infusion.volumes[k] = capacitances[k] * (periodic.capacitors[k].front() - before[k].front());
    state.capacitors[k].front() = before[k].front();
  }
  if (reach == 0) return infusion;
  infusion.volumes += model.vessel.compliance * lack / reach * capacitances;
  // The lack also fades by itself, until the middle of the pulse on average.
  const double decay_rate = conductance / (model.vessel.compliance + capacitances.sum());
  infusion.volumes *= std::exp(-decay_rate * infusion.duration / 2);
  return infusion;
}

}  // namespace thetafsi
