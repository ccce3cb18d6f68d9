#pragma once

#include "coupling/theta_method.hpp"
#include "simulation/checked_case.hpp"
#include "simulation/outcome.hpp"

namespace thetafsi {

/// The state at t = 0, or after a step: a row of history.csv, and then the probes' values.
struct Sample {
  // clang-format off
  enum Column {
    step, t, size, theta, sub_iterations, fluid_iterations, solid_iterations, residual,
    energy, dissipation, work, energy_defect, first_probe
  };
  // clang-format on

  std::vector<double> values;
};

std::string summary_json(const Outcome& outcome);

std::string report_html(const CheckedCase& checked, const Outcome& outcome,
                        const std::vector<Sample>& samples);

}  // namespace thetafsi
