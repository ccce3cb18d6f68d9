#pragma once

#include <memory>

#include "coupling/midstep_solver.hpp"

namespace thetafsi {

/// What one step did.
struct StepRecord {
  int number = 0;
  Step step;
  Effort effort;
  EnergyBalance balance;
  /// The change of energy plus dissipation minus work: zero for an exact solve of a strongly
  /// coupled scheme.
  double defect = 0;
};

/// The coupled state on the device, advanced by the theta method of Bukač, Seboldt and Trenchea.
class ThetaMethod {
 public:
  /// Keeps references to both arguments.
  ThetaMethod(const Problem& problem, PhaseClock& clock);

  /// Takes the next step. After a solve error, which names the step, the fields are those of the
  /// last step that succeeded, and no more steps can be taken.
  StepRecord advance();

  [[nodiscard]] bool finished() const { return last_.number >= problem_.spec.time.step_count(); }
  /// The last step; before the first, only its energy is set.
  [[nodiscard]] const StepRecord& last() const { return last_; }
  [[nodiscard]] const Fluid& fluid() const { return fluid_; }
  [[nodiscard]] const Solid& solid() const { return solid_; }
  [[nodiscard]] double alpha() const { return interface_.alpha(); }
  /// Why the first steps use theta = 1; empty if they do not.
  [[nodiscard]] const std::string& damped_start() const { return damped_start_; }

 private:
  [[nodiscard]] Step next_step() const;
  StepRecord take(const Step& step);
  void predict(const Step& step);
  void recall_past();

  const Problem& problem_;
  PhaseClock& clock_;
  Interface interface_;
  Fluid fluid_;
  Solid solid_;
  std::unique_ptr<MidstepSolver> solver_;
  MidstepSeries tractions_;
  std::string damped_start_;
  StepRecord last_;
};

}  // namespace thetafsi
