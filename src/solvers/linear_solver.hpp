#pragma once

#include "solvers/corrector.hpp"
#include "solvers/solver.hpp"

namespace thetafsi {

/// Iterative refinement: the residual is computed in double precision, and each correction by a
/// Krylov method in single precision.
///
/// F(x) follows the corrections by the Krylov method's own recurrence. A bound on the rounding
/// error of that, the drift, counts as residual. Where it matters, F(x) is computed anew.
class LinearSolver final : public Solver {
 public:
  /// `name` stands in error messages. `x` holds the guess, and then the solution.
  LinearSolver(std::string name, Operator& system, Span<double> x, KrylovSettings settings);

  void restart() override { residual_.invalidate(); }
  void forget() override { corrector_.forget(); }
  double begin(Input<double> b) override;
  int reduce(double target) override { return iterate(target, /*is_rough=*/false); }
  /// The same, but it takes the Krylov method's word for a reduction that single precision gains
  /// easily. That saves a wait, and the solver must be restarted afterwards.
  int reduce_roughly(double target) { return iterate(target, /*is_rough=*/true); }

  [[nodiscard]] bool is_within(double target) const override {
    return residual() <= target || at_rounding_;
  }
  [[nodiscard]] double residual() const override { return residual_.norm() + residual_.drift(); }
  [[nodiscard]] double right_side_norm() const override { return residual_.right_side_norm(); }
  void serialize(Archive& archive) override { corrector_.serialize(archive, residual_.name()); }

 private:
  int iterate(double target, bool is_rough);

  const Operator& system_;
  Span<double> x_;
  Residual residual_;
  Corrector corrector_;
  bool at_rounding_ = false;
};

}  // namespace thetafsi
