#pragma once

#include <optional>
#include <string>
#include <vector>

namespace thetafsi {

/// What passed through one inlet or outlet.
struct OpeningHistory {
  std::string name;
  bool is_inlet = false;
  /// At the end of each step. Outward flow is positive.
  std::vector<double> t;
  std::vector<double> flow;
  std::vector<double> pressure;
  /// Over the averaged time.
  double mean_flow = 0;
  double min_pressure = 0;
  double mean_pressure = 0;
  double max_pressure = 0;
  /// Of the mean inflow, if the outlet was tuned to it.
  std::optional<double> wanted_share;
};

}  // namespace thetafsi
