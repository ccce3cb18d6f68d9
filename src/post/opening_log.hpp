#pragma once

#include "post/opening_history.hpp"
#include "post/probe_reader.hpp"

namespace thetafsi {

/// The outward flow and the mean pressure of each opening, at the end of each step.
class OpeningLog {
 public:
  /// It begins with the fluid's state at t = 0. Keeps references to the last two arguments.
  OpeningLog(const Problem& problem, const std::vector<Opening>& openings, const Fluid& fluid);

  /// The fluid's state, which is that of time t.
  void record(double t);

  /// Linear between the records, and constant beyond them.
  [[nodiscard]] double flow(int opening, double t) const { return flows_[opening].at(t); }
  [[nodiscard]] double pressure(int opening, double t) const { return pressures_[opening].at(t); }

  /// Later than zero only if the run resumed from a checkpoint that had no such log.
  [[nodiscard]] double first_time() const { return flows_.front().times.front(); }

  /// With figures from the time `from` on, or of the last record if that is earlier.
  [[nodiscard]] std::vector<OpeningHistory> histories(double from) const;

  /// At time t, after the fluid's own state.
  void serialize(Archive& archive, double t);

 private:
  void clear();
  void append(double t, const double* values);

  const std::vector<Opening>& openings_;
  const Fluid& fluid_;
  ProbeReader reader_;
  std::vector<Waveform> flows_;
  std::vector<Waveform> pressures_;
};

}  // namespace thetafsi
