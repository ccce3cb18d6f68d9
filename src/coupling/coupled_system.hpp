#pragma once

#include "coupling/coupled_state.hpp"

namespace thetafsi {

/// The coupled problem as one matrix-free system for the wall, the fluid and the traction:
///
///     A_S xi      - M (alpha u - lambda)  = b_S
///     A_F (u, p)  - M (alpha xi + lambda) = b_F
///     alpha (u - xi)                      = 0
///
/// A_S and A_F hold the Robin terms, so alpha cancels in the solution. The preconditioner is the
/// lower block triangle, with each side's own preconditioner on the diagonal.
class CoupledSystem final : public Operator {
 public:
  explicit CoupledSystem(const CoupledState& state);

  template <class T>
  struct Blocks {
    Span<T> solid;
    Span<T> fluid;
    Span<T> traction;
  };

  template <class T>
  [[nodiscard]] Blocks<T> split(Span<T> x) const {
    const int solid = solid_.space().size();
    const int fluid = fluid_.space().size();
    return {x.first(solid), x.part(solid, fluid), x.after(solid + fluid)};
  }

  /// To be called after the sides' matrices changed.
  void update_diagonal();
  [[nodiscard]] const Preconditioner& preconditioner() const { return preconditioner_; }

  [[nodiscard]] const Space& space() const override { return space_; }
  [[nodiscard]] bool is_linear() const override { return solid_.is_linear() && fluid_.is_linear(); }
  void evaluate(Input<double> x, Span<double> y) const override;
  void linearize(Input<double> x, Span<double> y) override;
  void apply_jacobian(Input<float> v, Span<float> y) const override;
  void add_foresight(Span<double> y) const override { solid_.add_foresight(split(y).solid); }
  void restore_constraints(Span<double> x) const override;
  [[nodiscard]] Deferred offset_norm() const override { return solid_.offset_norm(); }
  [[nodiscard]] double scaled_jacobian_norm() const override {
    return fluid_.scaled_jacobian_norm();
  }

 private:
  /// Completes y, whose first two blocks hold the sides' own values.
  template <class T>
  void add_coupling(Input<T> x, Span<T> y, const Columns<T>& work) const;
  void precondition(Input<float> r, Span<float> z) const;

  const CoupledState& state_;
  Field& solid_;
  Field& fluid_;
  const Interface& interface_;
  Space space_;
  Preconditioner preconditioner_;
  Array<float> diagonal_;
  Array<float> inverse_diagonal_;
  Columns<double> wide_work_;
  Columns<float> work_;
  Array<float> fluid_residual_;
};

}  // namespace thetafsi
