#pragma once

#include "coupling/theta_method.hpp"
#include "simulation/checked_case.hpp"
#include "thetafsi/summary.hpp"

namespace thetafsi {

/// How a run ended.
struct Outcome {
  Summary summary;
  /// Empty if the run completed.
  std::string error;
  /// What the user should know of how it was solved.
  std::vector<std::string> notes;

  [[nodiscard]] const char* status() const { return error.empty() ? "completed" : "failed"; }
};

/// The state at t = 0, and after each step.
struct Sample {
  StepRecord record;
  std::vector<double> probes;
};

std::string summary_json(const Outcome& outcome);

std::string report_html(const CheckedCase& checked, const Outcome& outcome,
                        const std::vector<Sample>& samples);

}  // namespace thetafsi
