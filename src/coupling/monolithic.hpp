#pragma once

#include "coupling/midstep_solver.hpp"
#include "linalg/linear_solver.hpp"

namespace thetafsi {

/// The coupled problem as one matrix-free system for the wall, the fluid and the traction:
///
///     A_S xi      - M (alpha u - lambda)  = b_S
///     A_F (u, p)  - M (alpha xi + lambda) = b_F
///     alpha (u - xi)                      = 0
///
/// A_S and A_F hold the Robin terms, so alpha cancels in the solution. The preconditioner is the
/// lower block triangle, with each side's own preconditioner on the diagonal.
class CoupledSystem final : public LinearSystem {
 public:
  explicit CoupledSystem(const Parts& parts);

  template <class T>
  struct Blocks {
    Span<T> solid;
    Span<T> fluid;
    Span<T> traction;
  };

  template <class T>
  [[nodiscard]] Blocks<T> split(Span<T> x) const {
    const int solid = parts_.solid.unknowns().size();
    const int fluid = parts_.fluid.unknowns().size();
    return {x.first(solid), x.part(solid, fluid), x.after(solid + fluid)};
  }

  [[nodiscard]] int size() const { return diagonal_.size(); }

  /// To be called after the sides' matrices changed.
  void update_diagonal();

  void multiply(Input<double> x, Span<double> y) const override { apply(x, y, wide_work_); }
  void multiply(Input<float> x, Span<float> y) const override { apply(x, y, work_); }
  void precondition(Input<float> r, Span<float> z) const override;
  [[nodiscard]] bool is_linear() const override;
  [[nodiscard]] double scaled_norm() const override { return parts_.fluid.scaled_norm(); }
  [[nodiscard]] bool needs_descent() const override {
    return parts_.fluid.needs_descent() && parts_.solid.is_linear();
  }
  void prepare_correction() const override;
  [[nodiscard]] double base_norm() const override { return parts_.solid.base_norm(); }
  void restore_constraints(Span<double> x) const override;
  [[nodiscard]] Input<float> diagonal() const override { return diagonal_; }
  [[nodiscard]] Input<float> inverse_diagonal() const override { return inverse_diagonal_; }

 private:
  template <class T>
  void apply(Input<T> x, Span<T> y, const Columns<T>& work) const;

  Parts parts_;
  Array<float> diagonal_;
  Array<float> inverse_diagonal_;
  Columns<double> wide_work_;
  Columns<float> work_;
  Array<float> fluid_residual_;
};

/// Solves the CoupledSystem by flexible GMRES.
class Monolithic final : public MidstepSolver {
 public:
  explicit Monolithic(const Parts& parts);

  Effort solve(const Step& step, bool matrix_changed) override;
  void serialize(Archive& archive) override { solver_.serialize(archive); }

 private:
  /// What the residual is measured against.
  [[nodiscard]] double scale_of_solution() const;

  Parts parts_;
  CoupledSystem system_;
  Array<double> x_;
  Array<double> right_side_;
  Array<double> on_interface_;
  /// The wall's weights for residuals, on the interface.
  Array<float> wall_weights_;
  LinearSolver solver_;
  bool has_weights_ = false;
};

}  // namespace thetafsi
