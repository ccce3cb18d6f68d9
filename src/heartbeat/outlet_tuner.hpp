#pragma once

#include "heartbeat/reduced_model.hpp"

namespace thetafsi {

/// The constants of the tuned Windkessels, and what they achieve in the reduced model.
struct Tuning {
  enum Column { proximal, capacitance, distal, share, column_count };
  /// Why the wanted pulse pressure is out of reach, if it is.
  enum class Limit { none, pulse_too_small, pulse_too_large };

  /// The boundary of an opening, with its constants if it is tuned.
  [[nodiscard]] BoundarySpec applied_to(BoundarySpec boundary, int opening) const;
  [[nodiscard]] Circuits circuits(const CaseSpec& spec, const std::vector<Opening>& openings) const;

  /// A row for each opening, which is zero unless that is tuned.
  Eigen::MatrixXd values;
  Limit limit = Limit::none;
};

/// The sum of the mean flows that enter through the openings whose flow is given.
double mean_inflow(const ReducedModel& model);

/// Finds the outlets with which the model's periodic beat has the heartbeat's pressures at the
/// opening `inlet`, and each outlet its share of the flow; or comes as near as it can.
Tuning tune_outlets(const CaseSpec& spec, const std::vector<Opening>& openings,
                    const ReducedModel& model, int inlet);

}  // namespace thetafsi
