#pragma once

#include <optional>
#include <vector>

namespace thetafsi {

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

}  // namespace thetafsi
