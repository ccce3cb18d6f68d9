#pragma once

#include "coupling/coupling_scheme.hpp"
#include "solvers/solver.hpp"

namespace thetafsi {

/// How far the inner solves of a sub-iteration go. Norms are those of the sides' spaces.
struct InnerAccuracy {
  /// What the coupling tolerance needs in the end: this, and `relative` times the side's forces.
  double absolute = 0;
  double relative = 0;
  /// Until then, an error of this share of the starting residual, or of `coupling_residual`, is
  /// no obstacle. Zero asks for the final accuracy at once.
  double forcing = 0;
  double coupling_residual = 0;
  /// The most that may be left of either, even if the final accuracy is already there: a solve
  /// that did nothing would feign a converged coupling.
  double largest_share = 0;
};

/// Solves one side for given Robin data on the interface.
class RobinSolver {
 public:
  /// `system` is the side's field, or stands in for it.
  RobinSolver(SubProblem& side, Operator& system, const CoupledState& state);

  void begin_step();
  /// To be called after the system changed within a step.
  void follow_change() { solver_->follow_change(); }
  void serialize(Archive& archive) { solver_->serialize(archive); }

  /// Solves with sigma n + robin u = data, and writes u on the interface into `trace`. `forces` are
  /// further nodal ones there, if any.
  void solve(Input<double> data, Input<double> forces, const InnerAccuracy& accuracy,
             Span<double> trace);

  /// Whether the last solve has the final accuracy. Until it is confirmed, that may be an estimate.
  void confirm();
  [[nodiscard]] bool is_accurate(const InnerAccuracy& accuracy) const;
  [[nodiscard]] double right_side_norm() const { return solver_->right_side_norm(); }
  /// In this step.
  [[nodiscard]] const IterationCount& iterations() const { return iterations_; }

 private:
  [[nodiscard]] double final_target(const InnerAccuracy& accuracy) const;

  const Field& field_;
  const CoupledState& state_;
  /// The user's own, if there is one.
  std::optional<double> tolerance_;
  std::unique_ptr<Solver> solver_;
  Array<double> forces_;
  Array<double> right_side_;
  Deferred own_force_norm_;
  IterationCount iterations_;
};

}  // namespace thetafsi
