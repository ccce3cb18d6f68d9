#pragma once

#include "io/results/plot.hpp"
#include "simulation/report.hpp"
#include "simulation/report/shown_units.hpp"

namespace thetafsi {

/// What every section of the report draws on.
struct ReportedRun {
  const CheckedCase& checked;
  const Outcome& outcome;
  const std::vector<Sample>& samples;
  ShownUnits units;

  [[nodiscard]] const Problem& problem() const { return checked.problem; }
  [[nodiscard]] const CaseSpec& spec() const { return checked.problem.spec; }
  /// The time that it reached.
  [[nodiscard]] double end() const {
    return samples.empty() ? 0 : samples.back().values[Sample::t];
  }
  /// False if it ended before the averaging began.
  [[nodiscard]] bool has_averages() const { return end() > outcome.averaged_from; }
  /// Whether the averages cover one whole beat.
  [[nodiscard]] bool averages_a_beat() const;

  /// "t = 0.8 s"
  [[nodiscard]] std::string moment(double t) const;
  /// The averaged time, for the end of a sentence: "over the last beat".
  [[nodiscard]] std::string over_averaged_time() const;

  /// A column of the samples, in the case's units.
  [[nodiscard]] Curve curve(const std::string& name, int column,
                            std::size_t first_sample = 0) const;
  /// Of curves over time, which are given in the case's units.
  [[nodiscard]] Plot plot(const std::string& title, const Shown& shown,
                          std::vector<Curve> curves) const;
};

}  // namespace thetafsi
