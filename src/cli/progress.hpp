#pragma once

#include <chrono>

#include "simulation/run.hpp"

namespace thetafsi {

/// On standard output: one updating line on a terminal, and occasional lines otherwise. Each
/// heartbeat leaves a line.
class Progress {
 public:
  explicit Progress(const Run& run);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  /// After each step.
  void show();

 private:
  using Clock = std::chrono::steady_clock;

  void show_step();
  void write(const std::string& line, bool stays);

  const Run& run_;
  int first_step_;
  bool on_terminal_;
  /// When the first step ended. It holds the set-up, so the estimate leaves it out.
  Clock::time_point start_;
  double start_time_ = 0;
  Clock::time_point last_shown_;
  bool line_is_open_ = false;
};

/// A line on standard output; see PrestressProgress.
void show_prestress(double share, double residual);

}  // namespace thetafsi
