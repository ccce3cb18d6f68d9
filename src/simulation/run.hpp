#pragma once

#include <optional>

#include "simulation/recorder.hpp"
#include "thetafsi/simulation.hpp"

namespace thetafsi {

/// The method with its probes, counts and outputs. Simulation is its public face.
class Run {
 public:
  explicit Run(std::shared_ptr<const CheckedCase> checked, const Simulation::Options& options = {});

  void step();

  [[nodiscard]] const CheckedCase& checked() const { return *checked_; }
  [[nodiscard]] const ThetaMethod& method() const { return *method_; }
  /// In the order of ProbePlan::columns.
  [[nodiscard]] std::vector<double> probes() const;
  [[nodiscard]] Summary summary() const;
  [[nodiscard]] std::vector<std::string> notes() const;

 private:
  void record();

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::shared_ptr<const CheckedCase> checked_;
  PhaseClock clock_;
  std::unique_ptr<ThetaMethod> method_;
  std::optional<ProbeReader> probes_;
  std::optional<Recorder> recorder_;
  IterationCount coupling_;
  IterationCount fluid_;
  IterationCount solid_;
  bool failed_ = false;
};

}  // namespace thetafsi
