#pragma once

#include "coupling/midstep_solver.hpp"
#include "linalg/linear_solver.hpp"

namespace thetafsi {

/// How far the inner solves of a sub-iteration go. Norms are those of LinearSystem.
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

/// With the Krylov method that suits the side.
LinearSolver solver_for(Side side, const SubProblem& problem, const CaseSpec& spec,
                        bool factorized);

/// Solves one side for given Robin data on the interface.
class RobinSolver {
 public:
  RobinSolver(Side side, const Parts& parts);

  void begin_step(bool matrix_changed);
  /// To be called after the system changed within a step.
  void restart() { solver_.restart(false); }
  void serialize(Archive& archive) { solver_.serialize(archive); }

  /// Takes the data, and returns the velocity on the interface in `trace`.
  int solve(Input<double> data, const InnerAccuracy& accuracy, Span<double> trace);

  /// Whether the last solve has the final accuracy.
  [[nodiscard]] bool is_accurate(const InnerAccuracy& accuracy) const;
  [[nodiscard]] double right_side_norm() const { return solver_.right_side_norm(); }

 private:
  [[nodiscard]] double final_target(const InnerAccuracy& accuracy) const;

  Side side_;
  const SubProblem& problem_;
  Parts parts_;
  LinearSolver solver_;
  Array<double> forces_;
  Array<double> right_side_;
  double own_force_norm_ = 0;
};

}  // namespace thetafsi
