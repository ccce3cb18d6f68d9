#pragma once

#include "boundary/circuit.hpp"
#include "heartbeat/beat_samples.hpp"
#include "heartbeat/lumped_vessel.hpp"

namespace thetafsi {

/// One for each opening; null where it has none.
using Circuits = std::vector<std::unique_ptr<Circuit>>;

/// Between two steps of a ReducedModel.
struct ReducedState {
  /// The vessel's mean pressure.
  double pressure = 0;
  /// Both are by opening.
  Eigen::VectorXd flows;
  std::vector<Circuit::State> capacitors;

  /// All of its numbers in a row.
  [[nodiscard]] Eigen::VectorXd packed() const;
  void unpack(const Eigen::VectorXd& numbers);
};

/// A LumpedVessel between its openings' conditions, over one beat of equal steps. What the lumped
/// equations miss of a real beat is added to them as given defects, so the model repeats that beat,
/// and needs to be right only about how the beat would change.
struct ReducedModel {
  /// Without defects.
  ReducedModel(LumpedVessel lumped, std::vector<Opening::Kind> opening_kinds,
               Eigen::MatrixXd given_values, double beat_period, double case_theta);

  [[nodiscard]] int size() const { return length(kinds); }
  [[nodiscard]] int steps() const { return static_cast<int>(given.cols()); }
  /// Counted from 0.
  [[nodiscard]] Step step(int number) const;

  /// Takes the state to the beat's end.
  BeatSamples run(const Circuits& circuits, ReducedState& state) const;
  /// The state that a beat returns to.
  [[nodiscard]] ReducedState periodic_state(const Circuits& circuits) const;
  [[nodiscard]] BeatSamples periodic_beat(const Circuits& circuits) const;

  /// Fits the compliance and the defects to a real beat that began in `state`, and takes that to
  /// the beat's end. The first `unsettled` steps count as a disturbance that will not return.
  /// Returns the real beat with the pressures that the model has for it.
  BeatSamples calibrate(const BeatSamples& real, const Circuits& circuits, int unsettled,
                        ReducedState& state);

  LumpedVessel vessel;
  std::vector<Opening::Kind> kinds;
  /// By opening and step: the outward flow or the pressure, unless there is a circuit.
  Eigen::MatrixXd given;
  /// Added to each opening's pressure, and to the flow into the vessel.
  Eigen::MatrixXd pressure_defects;
  Eigen::VectorXd flow_defects;
  /// When the beat begins, for the circuits' own data.
  double start = 0;
  double period;
  double theta;
};

}  // namespace thetafsi
