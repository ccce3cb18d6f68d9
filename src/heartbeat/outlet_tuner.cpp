#include "heartbeat/outlet_tuner.hpp"

#include <utility>

#include "boundary/types/windkessel.hpp"

namespace thetafsi {
namespace {

/// The proximal resistances alone would give this share of the wanted pulse pressure. They then
/// take 4 to 15% of the whole resistance for human inflows, as in published Windkessels.
constexpr double proximal_pulse_share = 0.5;
constexpr double largest_proximal_share = 0.5;

/// Of R_d C, in periods. Beyond these the capacitors hardly change the pulse. So above the last,
/// the proximal resistances fall as it grows.
constexpr double shortest_decay = 0.03;
constexpr double longest_decay = 50;
constexpr double longest_usual_decay = 5;
constexpr int decay_intervals = 12;

/// Of the inflow and of the wanted pressure. What is asked may leave an outlet none.
constexpr double least_flow_share = 1e-4;
constexpr double least_pressure_share = 1e-2;

constexpr double tuning_accuracy = 1e-9;
constexpr int most_tuning_passes = 40;

/// Two nested searches. For one decay time R_d C of all outlets, their whole resistances set the
/// flows and the level of the pressure. That time then sets the pulse.
class OutletTuner {
 public:
  OutletTuner(const CaseSpec& spec, const std::vector<Opening>& openings, const ReducedModel& model,
              int inlet)
      : spec_(spec),
        openings_(openings),
        model_(model),
        inlet_(inlet),
        level_((*spec.heartbeat->systolic + *spec.heartbeat->diastolic) / 2),
        pulse_(*spec.heartbeat->systolic - *spec.heartbeat->diastolic),
        inflow_(mean_inflow(model)),
        distal_pressures_(Eigen::VectorXd::Zero(model.size())),
        resistances_(Eigen::VectorXd::Zero(model.size())) {
    Eigen::VectorXd given_flow = Eigen::VectorXd::Zero(model.steps());
    for (int k = 0; k < model.size(); ++k) {
      if (model.kinds[k] == Opening::Kind::flow) given_flow += model.given.row(k);
      if (boundary(k).is_tuned) {
        tuned_.push_back(k);
        for (int n = 0; n < model.steps(); ++n) {
          distal_pressures_[k] +=
              boundary(k).value.components.front().at(model.step(n).middle()) / model.steps();
        }
      } else if (boundary(k).is_outlet()) {
        const double resistance =
            boundary(k).type->make_circuit(boundary(k))->resistance(1e9 * model.period);
        given_conductance_ += 1 / (resistance + model.vessel.resistance(k, k));
      }
    }
    flow_swing_ = given_flow.maxCoeff() - given_flow.minCoeff();
    tuning_.values = Eigen::MatrixXd::Zero(model.size(), Tuning::column_count);
    share_out(inflow_);
    for (const int k : tuned_) set_resistance(k, level_);
  }

  Tuning tune() {
    const Trial shortest = trial(0);
    const Trial longest = trial(decay_intervals);
    if (shortest.excess * longest.excess < 0) return tune_between(shortest, longest);
    // A long vessel resonates with its outlets, so the pulse need not fall as the decay grows.
    Trial nearest = shortest;
    Trial before = shortest;
    for (int k = 1; k <= decay_intervals; ++k) {
      const Trial next = k < decay_intervals ? trial(k) : longest;
      if (next.excess * before.excess < 0) return tune_between(before, next);
      if (std::abs(next.excess) < std::abs(nearest.excess)) nearest = next;
      before = next;
    }
    const bool is_too_large = excess_pulse(nearest.log_of_decay) > 0;
    return {tuning_.values,
            is_too_large ? Tuning::Limit::pulse_too_large : Tuning::Limit::pulse_too_small};
  }

 private:
  struct Trial {
    double log_of_decay;
    double excess;
  };

  Trial trial(int interval) {
    const double log_of_decay =
        std::log(shortest_decay) +
        std::log(longest_decay / shortest_decay) * interval / decay_intervals;
    return {log_of_decay, excess_pulse(log_of_decay)};
  }

  Tuning tune_between(const Trial& first, const Trial& second) {
    auto [low, at_low] = first;
    auto [high, at_high] = second;
    // False position, in the Illinois form.
    for (int pass = 0; pass < most_tuning_passes; ++pass) {
      const double next = (low * at_high - high * at_low) / (at_high - at_low);
      const double excess = excess_pulse(next);
      if (std::abs(excess) <= 10 * tuning_accuracy) break;
      if (excess * at_high < 0) {
        low = high;
        at_low = at_high;
      } else {
        at_low /= 2;
      }
      high = next;
      at_high = excess;
    }
    return tuning_;
  }

  [[nodiscard]] const BoundarySpec& boundary(int opening) const {
    return spec_.boundaries[openings_[opening].boundary];
  }

  /// Outlets without a share divide what the others leave by their areas. If all have one, the
  /// shares are scaled to the flow.
  void share_out(double flow) {
    double asked = 0;
    double area = 0;
    for (const int k : tuned_) {
      asked += boundary(k).flow_share.value_or(0);
      if (!boundary(k).flow_share) area += openings_[k].area;
    }
    const double whole = std::max(flow / inflow_, least_flow_share);
    const double rest = area > 0 ? std::max(whole - asked, least_flow_share * whole) : 0;
    for (const int k : tuned_) {
      const std::optional<double>& share = boundary(k).flow_share;
      tuning_.values(k, Tuning::share) =
          share ? *share * (whole - rest) / asked : rest * openings_[k].area / area;
    }
  }

  /// For its share of the flow at this mean pressure. Returns the relative change.
  double set_resistance(int k, double pressure) {
    const double drop = std::max(pressure - distal_pressures_[k],
                                 least_pressure_share * (level_ - distal_pressures_[k]));
    const double before =
        std::exchange(resistances_[k], drop / (inflow_ * tuning_.values(k, Tuning::share)));
    return std::abs(before / resistances_[k] - 1);
  }

  void split_resistances(double decay) {
    double conductance = given_conductance_;
    for (const int k : tuned_) conductance += 1 / resistances_[k];
    const double proximal = std::min(largest_proximal_share,
                                     proximal_pulse_share * pulse_ * conductance / flow_swing_) *
                            std::min(1.0, longest_usual_decay / decay);
    for (const int k : tuned_) {
      const double distal = (1 - proximal) * resistances_[k];
      tuning_.values(k, Tuning::proximal) = proximal * resistances_[k];
      tuning_.values(k, Tuning::distal) = distal;
      tuning_.values(k, Tuning::capacitance) = decay * model_.period / distal;
    }
  }

  /// Returns the largest relative change.
  double correct_resistances(const BeatSamples& beat) {
    const auto at_inlet = beat.pressures.row(inlet_);
    const double rise = level_ - (at_inlet.maxCoeff() + at_inlet.minCoeff()) / 2;
    const Eigen::VectorXd flows = beat.flows.rowwise().mean();
    share_out(flows(tuned_).sum() - given_conductance_ * rise);
    Eigen::VectorXd more_flow = Eigen::VectorXd::Zero(flows.size());
    for (const int k : tuned_) more_flow[k] = inflow_ * tuning_.values(k, Tuning::share) - flows[k];
    const Eigen::VectorXd more_drop = model_.vessel.resistance * more_flow;
    double change = 0;
    for (const int k : tuned_) {
      const double pressure =
          beat.pressures.row(k).mean() + rise - more_drop[k] + more_drop[inlet_];
      change = std::max(change, set_resistance(k, pressure));
    }
    return change;
  }

  /// Relative to the wanted pulse, once the flows and the level are right.
  double excess_pulse(double log_of_decay) {
    BeatSamples beat;
    for (int pass = 0; pass < most_tuning_passes; ++pass) {
      split_resistances(std::exp(log_of_decay));
      beat = model_.periodic_beat(tuning_.circuits(spec_, openings_));
      if (correct_resistances(beat) <= tuning_accuracy) break;
    }
    const auto at_inlet = beat.pressures.row(inlet_);
    return (at_inlet.maxCoeff() - at_inlet.minCoeff()) / pulse_ - 1;
  }

  const CaseSpec& spec_;
  const std::vector<Opening>& openings_;
  const ReducedModel& model_;
  int inlet_;
  /// Halfway between the wanted pressures, and their difference.
  double level_;
  double pulse_;
  double inflow_;
  double flow_swing_ = 0;
  /// Of the outlets that are not tuned, for a steady flow.
  double given_conductance_ = 0;
  std::vector<int> tuned_;
  /// Both are by opening: the mean of p_d, and R_p + R_d.
  Eigen::VectorXd distal_pressures_;
  Eigen::VectorXd resistances_;
  Tuning tuning_;
};

}  // namespace

BoundarySpec Tuning::applied_to(BoundarySpec boundary, int opening) const {
  if (!boundary.is_tuned) return boundary;
  boundary.numbers[proximal_key] = values(opening, proximal);
  boundary.numbers[capacitance_key] = values(opening, capacitance);
  boundary.numbers[distal_key] = values(opening, distal);
  return boundary;
}

Circuits Tuning::circuits(const CaseSpec& spec, const std::vector<Opening>& openings) const {
  Circuits result(openings.size());
  for (int k = 0; k < length(openings); ++k) {
    const BoundarySpec& boundary = spec.boundaries[openings[k].boundary];
    if (boundary.is_outlet()) result[k] = boundary.type->make_circuit(applied_to(boundary, k));
  }
  return result;
}

double mean_inflow(const ReducedModel& model) {
  double inflow = 0;
  for (int k = 0; k < model.size(); ++k) {
    if (model.kinds[k] == Opening::Kind::flow) inflow += std::max(0.0, -model.given.row(k).mean());
  }
  return inflow;
}

Tuning tune_outlets(const CaseSpec& spec, const std::vector<Opening>& openings,
                    const ReducedModel& model, int inlet) {
  if (!spec.heartbeat->systolic) return {Eigen::MatrixXd::Zero(model.size(), Tuning::column_count)};
  return OutletTuner(spec, openings, model, inlet).tune();
}

}  // namespace thetafsi
