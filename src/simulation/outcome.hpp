#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/results/vtk_writer.hpp"
#include "thetafsi/summary.hpp"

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

/// The figures of one whole beat.
struct BeatRecord {
  /// At the inlet.
  double systolic = 0;
  double diastolic = 0;
  /// Relative, against the beat before. The first beat has none.
  std::optional<double> change;
  /// The estimate of how far it still is from the periodic state, relative.
  double error = 0;
};

struct HeartbeatOutcome {
  double period = 0;
  double tolerance = 0;
  bool periodic = false;
  std::optional<double> wanted_systolic;
  std::optional<double> wanted_diastolic;
  std::vector<BeatRecord> beats;
};

/// How a run ended.
struct Outcome {
  Summary summary;
  /// "completed", "interrupted" or "failed".
  std::string status;
  /// Why it failed.
  std::string error;
  /// What the user should know of how it was solved.
  std::vector<std::string> notes;
  std::vector<OpeningHistory> openings;
  std::optional<HeartbeatOutcome> heartbeat;
  /// The start of the time that TAWSS, OSI and the openings' figures cover.
  double averaged_from = 0;
  /// At the last step; empty if they cannot be trusted after a failure.
  std::vector<FieldPart> fields;
};

}  // namespace thetafsi
