#pragma once

#include "solvers/corrector.hpp"
#include "solvers/solver.hpp"

namespace thetafsi {

/// When a Newton step that raises the residual is halved.
enum class Backtracking {
  by_residual,
  /// Only if the next correction would be larger too (Deuflhard, 2004). This suits a slender or
  /// nearly incompressible wall: a good step strains it a little, which raises its residual a lot.
  by_correction,
};

/// What follows when Newton's method has lost its way.
enum class Fallback {
  none,
  /// It goes back to the guess, and moves the right side there from the guess's own F(x) in stages.
  gradual_loads,
};

/// An inexact Newton-Krylov method. After `reduce` or `confirm`, the last linearisation is at the
/// solution.
class NewtonSolver final : public Solver {
 public:
  /// `name` stands in error messages. `x` holds the guess, and then the solution.
  NewtonSolver(std::string name, Operator& system, Span<double> x, KrylovSettings settings,
               Backtracking backtracking, Fallback fallback = Fallback::none);

  void restart() override;
  void follow_change() override { residual_.invalidate(); }
  void forget() override { corrector_.forget(); }
  double begin(Input<double> b) override;
  int reduce(double target) override { return iterate(target, /*tolerable_doubt=*/0); }
  int approach(double target) override;
  void confirm() override;

  [[nodiscard]] bool is_within(double target) const override {
    return residual() <= target || at_rounding_;
  }
  [[nodiscard]] double residual() const override { return residual_.norm() + doubt(); }
  [[nodiscard]] double right_side_norm() const override { return residual_.right_side_norm(); }
  void serialize(Archive& archive) override { corrector_.serialize(archive, residual_.name()); }

 private:
  /// An estimate of how far F(x) is from the linear model that the residual has followed.
  [[nodiscard]] double doubt() const;
  void linearize();
  void take_newton_step(double reduction, double tolerable_doubt);
  /// Whether x is no better than where the last step began, with the residual `before`.
  [[nodiscard]] bool has_overshot(double before);
  int iterate(double target, double tolerable_doubt);
  /// These return false if Newton's method loses its way.
  [[nodiscard]] bool converge(double target, double tolerable_doubt);
  [[nodiscard]] bool bear_loads_in_stages();

  const Operator& system_;
  Span<double> x_;
  Residual residual_;
  Corrector corrector_;
  Backtracking backtracking_;
  Fallback fallback_;
  Array<double> work_;
  /// Both are empty without a fallback.
  Array<double> guess_;
  Array<double> stage_;
  /// Those of the Krylov method, in all stages.
  int iterations_ = 0;
  /// The linear model's error over the square of the distance, as last measured.
  std::optional<double> curvature_;
  bool at_rounding_ = false;
};

}  // namespace thetafsi
