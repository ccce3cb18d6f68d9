#pragma once

#include <memory>

#include "coupling/coupling_scheme.hpp"
#include "time/error_estimator.hpp"
#include "time/schedule.hpp"
#include "time/step_control.hpp"

namespace thetafsi {

/// What one step did.
struct StepRecord {
  int number = 0;
  Step step;
  Effort effort;
  EnergyBalance balance;
  /// The change of energy plus dissipation minus work: zero for an exact solve of a strongly
  /// coupled scheme.
  Deferred defect;
  /// Of an adaptive step; zero if it has none.
  double estimated_error = 0;
};

/// What becomes, in a checkpoint, of the warm starts and factors that the solvers have gathered. A
/// resumed run needs them to repeat its bits.
enum class SolverMemory { kept, dropped };

/// The theta method of Bukač, Seboldt and Trenchea over a whole run: it chooses the steps, and lets
/// a CouplingScheme take them.
class ThetaMethod {
 public:
  /// Keeps references to both arguments.
  ThetaMethod(const Problem& problem, PhaseClock& clock);

  /// Before the first step of a case with an imaged pressure, unless it resumes.
  void prestress(const PrestressProgress& progress);

  /// Takes the next step. After a solve error, which names the step, the fields are those of the
  /// last step that succeeded, and no more steps can be taken.
  StepRecord advance();

  /// After the outlets were changed between steps.
  void note_jump();
  /// Ends the run before time.end.
  void stop() { is_stopped_ = true; }

  /// The state between steps. The solvers' memory is read only if the same methods wrote it.
  void serialize(Archive& archive, SolverMemory memory);

  [[nodiscard]] bool finished() const;
  /// Whether a run to a later end would take a longer fixed step in this one's place.
  [[nodiscard]] bool is_cut_short(int number) const {
    return !control_ && schedule_.is_cut_short(number);
  }
  /// Zero for adaptive steps.
  [[nodiscard]] int step_count() const { return control_ ? 0 : schedule_.step_count(); }
  /// Null for fixed steps.
  [[nodiscard]] const StepControl* control() const { return control_ ? &*control_ : nullptr; }
  /// The last step; before the first, only its energy is set.
  [[nodiscard]] const StepRecord& last() const { return last_; }
  /// Null for a side that the case does not have.
  [[nodiscard]] const Fluid* fluid() const { return state_.fluid(); }
  [[nodiscard]] const Solid* solid() const { return state_.solid(); }
  /// For adding terms before the first step.
  [[nodiscard]] CoupledState& state() { return state_; }
  [[nodiscard]] double alpha() const { return alpha_; }
  /// Why the first steps use theta = 1; empty if they do not.
  [[nodiscard]] const std::string& damped_start() const { return damped_start_; }

 private:
  void measure_initial_energy();
  [[nodiscard]] Step next_step() const;
  /// Returns false if the step must be tried anew, shorter.
  bool take(const Step& step);

  const Problem& problem_;
  Schedule schedule_;
  double alpha_;
  CoupledState state_;
  std::unique_ptr<CouplingScheme> scheme_;
  /// Both are there only for adaptive steps.
  std::optional<StepControl> control_;
  std::optional<ErrorEstimator> estimator_;
  std::string damped_start_;
  StepRecord last_;
  bool is_stopped_ = false;
};

}  // namespace thetafsi
