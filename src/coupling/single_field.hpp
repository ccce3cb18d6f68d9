#pragma once

#include "coupling/coupling_scheme.hpp"
#include "coupling/pressure_level.hpp"
#include "solvers/solver.hpp"

namespace thetafsi {

/// Solves a fluid in rigid walls, or a wall alone: one system in each step.
class SingleField final : public CouplingScheme {
 public:
  explicit SingleField(CoupledState& state);

  std::optional<StepResult> take(const Step& step, const Acceptance& stands) override;
  void serialize(Archive& archive) override { solver_->serialize(archive); }

 private:
  Effort solve();

  CoupledState& state_;
  const Field& field_;
  std::unique_ptr<Solver> solver_;
  Array<double> right_side_;
  std::optional<PressureLevel> level_;
};

}  // namespace thetafsi
