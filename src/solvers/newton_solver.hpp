#pragma once

#include "solvers/corrector.hpp"
#include "solvers/solver.hpp"

namespace thetafsi {

/// Whether a Newton step that raises the residual is halved. That does not suit a slender wall: a
/// good step stretches it a little, which raises its residual a lot.
enum class Backtracking { off, on };

/// An inexact Newton-Krylov method. When it returns, the last linearisation is at the solution.
class NewtonSolver final : public Solver {
 public:
  /// `name` stands in error messages. `x` holds the guess, and then the solution.
  NewtonSolver(std::string name, Operator& system, Span<double> x, KrylovSettings settings,
               Backtracking backtracking);

  void restart() override { residual_.invalidate(); }
  void forget() override { corrector_.forget(); }
  double begin(Input<double> b) override;
  int reduce(double target) override;

  [[nodiscard]] bool is_within(double target) const override {
    return residual() <= target || at_rounding_;
  }
  [[nodiscard]] double residual() const override { return residual_.norm(); }
  [[nodiscard]] double right_side_norm() const override { return residual_.right_side_norm(); }
  void serialize(Archive& archive) override { corrector_.serialize(archive, residual_.name()); }

 private:
  void take_newton_step();

  const Operator& system_;
  Span<double> x_;
  Residual residual_;
  Corrector corrector_;
  Backtracking backtracking_;
  bool at_rounding_ = false;
};

}  // namespace thetafsi
