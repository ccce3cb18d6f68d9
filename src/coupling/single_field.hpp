#pragma once

#include "coupling/midstep_solver.hpp"
#include "coupling/pressure_level.hpp"
#include "linalg/linear_solver.hpp"

namespace thetafsi {

/// Solves a fluid in rigid walls, or a wall alone: one system in each step.
class SingleField final : public MidstepSolver {
 public:
  SingleField(const Problem& problem, Side side, const SubProblem& field, PhaseClock& clock);

  Effort solve(const Step& step, bool matrix_changed) override;
  void serialize(Archive& archive) override { solver_.serialize(archive); }

 private:
  const Problem& problem_;
  Side side_;
  const SubProblem& field_;
  PhaseClock& clock_;
  LinearSolver solver_;
  Array<double> right_side_;
  std::optional<PressureLevel> level_;
};

}  // namespace thetafsi
