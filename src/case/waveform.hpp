#pragma once

#include <vector>

namespace thetafsi {

/// A table of values over time, interpolated linearly.
struct Waveform {
  /// At least two, and increasing.
  std::vector<double> times;
  std::vector<double> values;
  /// Zero for a table that does not repeat, and stays at its ends outside of its times.
  double period = 0;

  [[nodiscard]] double at(double t) const;
  /// Between the first time and the last.
  [[nodiscard]] double mean() const;
};

}  // namespace thetafsi
