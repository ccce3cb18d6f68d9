#pragma once

#include <optional>
#include <string>
#include <vector>

#include "heartbeat/heartbeat_outcome.hpp"
#include "io/results/vtk_writer.hpp"
#include "post/opening_history.hpp"
#include "thetafsi/summary.hpp"

namespace thetafsi {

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
  /// The mean of a step, on the rank that has the most of each.
  Traffic traffic;
};

}  // namespace thetafsi
