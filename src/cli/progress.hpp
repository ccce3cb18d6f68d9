#pragma once

#include <chrono>

#include "coupling/theta_method.hpp"

namespace thetafsi {

/// On standard output: one updating line on a terminal, and occasional lines otherwise.
class Progress {
 public:
  Progress(const ThetaMethod& method, double end);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void show(const StepRecord& record);

 private:
  using Clock = std::chrono::steady_clock;

  int first_step_;
  /// Zero if it is not known.
  int step_count_;
  double end_;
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
