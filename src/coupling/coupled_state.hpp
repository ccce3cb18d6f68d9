#pragma once

#include "coupling/interface.hpp"
#include "coupling/phase_clock.hpp"
#include "fluid/fluid.hpp"
#include "solid/solid.hpp"

namespace thetafsi {

/// The Robin coefficient in the wall's matrix.
inline double solid_robin(Scheme scheme, double alpha) {
  return scheme == Scheme::robin_neumann ? 0 : alpha;
}

/// The sides of a case and the traction between them, with the parts of a step that all schemes
/// share.
class CoupledState {
 public:
  /// Keeps references to `problem` and `clock`.
  CoupledState(const Problem& problem, double alpha, PhaseClock& clock);

  /// Sets the sides' systems, and guesses their unknowns and the traction from the last two steps.
  void predict(const Step& step);
  /// Whether the step differs in size or theta from the one that was predicted before it.
  [[nodiscard]] bool has_new_matrices() const { return has_new_matrices_; }
  /// Makes that true of the next step, after a term has changed.
  void expect_new_matrices() { step_ = {}; }
  /// Throws a solve error if the step's end would invert a cell.
  void check_end() const;
  /// From the solution at t^{n+theta} to the state at t^{n+1}.
  EnergyBalance extrapolate();

  /// Between steps. `last` is the step that led there.
  void serialize(Archive& archive, const Step& last);

  [[nodiscard]] const Problem& problem() const { return problem_; }
  [[nodiscard]] PhaseClock& clock() const { return clock_; }
  /// Those that the case has, the fluid first.
  [[nodiscard]] const std::vector<SubProblem*>& sides() const { return sides_; }
  /// Null for a side that the case does not have.
  [[nodiscard]] Fluid* fluid() const { return fluid_.get(); }
  [[nodiscard]] Solid* solid() const { return solid_.get(); }
  /// Only if it has both.
  [[nodiscard]] const Interface& interface() const { return *interface_; }

 private:
  const Problem& problem_;
  PhaseClock& clock_;
  std::unique_ptr<Fluid> fluid_;
  std::unique_ptr<Solid> solid_;
  std::vector<SubProblem*> sides_;
  std::optional<Interface> interface_;
  std::optional<MidstepSeries> tractions_;
  Step step_;
  bool has_new_matrices_ = true;
};

}  // namespace thetafsi
