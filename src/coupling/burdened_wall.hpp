#pragma once

#include "coupling/coupled_state.hpp"
#include "linalg/chebyshev.hpp"

namespace thetafsi {

/// The wall's equations with an AddedMass N in place of alpha in the Robin condition:
///
///     sigma_S n_S + N (xi - u) = -lambda
///
/// for the guess (u, lambda). The wall then foresees how the fluid will resist it. N drops out once
/// xi = u. If the wall has no added mass, these are its own equations.
class BurdenedWall final : public Operator {
 public:
  /// Keeps a reference to it.
  explicit BurdenedWall(const CoupledState& state);

  void begin_step(Input<double> guess);
  [[nodiscard]] bool is_burdened() const { return model_ != nullptr; }

  /// Takes the next guess for u. Returns nodal forces for the right side, which may be empty.
  Input<double> follow(Input<double> guess);
  /// For the solution: adds (N - alpha) (xi - u).
  void add_foreseen(Span<double> traction) const;

  [[nodiscard]] const Space& space() const override { return wall_.space(); }
  [[nodiscard]] bool is_linear() const override { return wall_.is_linear(); }
  void evaluate(Input<double> x, Span<double> y) const override;
  void linearize(Input<double> x, Span<double> y) override;
  void apply_jacobian(Input<float> v, Span<float> y) const override;
  void add_foresight(Span<double> y) const override { wall_.add_foresight(y); }
  void restore_constraints(Span<double> x) const override { wall_.restore_constraints(x); }
  [[nodiscard]] Deferred offset_norm() const override { return wall_.offset_norm(); }
  [[nodiscard]] double scaled_jacobian_norm() const override {
    return wall_.scaled_jacobian_norm();
  }

 private:
  [[nodiscard]] double delta() const { return wall_.site().step.delta(); }
  /// These two work from `velocity_`; the first sets it to a - b, over the norm that it returns.
  [[nodiscard]] Factor set_velocity(Input<double> a, Input<double> b) const;
  [[nodiscard]] Input<float> excess_forces() const;
  /// The offset, plus (N - alpha) (xi - u). It is valid until the next call.
  [[nodiscard]] Input<double> burden_of(Input<double> x) const;
  void forget_burden();

  Field& wall_;
  const Interface& interface_;
  const AddedMass* model_;
  std::optional<Chebyshev> inverse_mass_;
  Array<double> guess_;
  /// Both sides of the equations hold these forces. They make up for the changes of the guess, so a
  /// solver need not evaluate F anew. And N, which is in single precision, acts only on xi - u.
  Array<double> offset_;
  /// The burden for one velocity. Others are found from it, so the rounding error of N shrinks with
  /// Newton's steps, and cannot stall them.
  Array<double> burden_;
  Array<double> burdened_at_;
  Array<double> work_;
  Array<float> velocity_;
  Array<float> forces_;
  Array<float> narrow_work_;
  StoredNorm size_;
  bool is_first_guess_ = true;
};

}  // namespace thetafsi
