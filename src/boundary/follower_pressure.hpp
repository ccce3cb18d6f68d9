#pragma once

#include "boundary/moved_load.hpp"
#include "field/term.hpp"

namespace thetafsi {

/// A pressure that turns with the wall. Its forces at the step's start are a load, and their change
/// with the wall's velocity is part of F.
///
/// The Jacobian of a plain wall leaves that change out, and so stays symmetric. Others need it: the
/// pressure may exceed the shear modulus between their fibres.
class FollowerPressure final : public Term {
 public:
  FollowerPressure(const Discretization& site, const std::vector<int>& faces,
                   const Value& pressure);

  void begin_step() override { is_first_linearization_ = true; }
  void add_load(Span<double> load) const override { add_at_start(1, load); }
  [[nodiscard]] bool is_linear() const override { return false; }
  void evaluate(Input<double> x, Span<double> y) const override { add_change(x, -1, y); }
  void linearize(Input<double> x, Span<double> y) override;
  void apply_jacobian(Input<float> v, Span<float> y) const override;
  void add_load_stiffness(const WallState& state, double rate, HostMatrix& matrix) const override;
  void finish_step(Input<double> x, EnergyBalance& balance) override;

 private:
  void add_at_start(double factor, Span<double> y) const;
  /// Leaves the nodes at t^{n+theta}.
  void add_change(Input<double> velocity, double factor, Span<double> y) const;

  const Discretization& site_;
  std::vector<int> faces_;
  Value pressure_;
  MovedLoad load_;
  Array<double> positions_;
  /// These are empty without a Jacobian. The first two are of the last linearisation.
  Array<double> linearized_at_;
  Array<double> pressures_;
  Array<float> changes_;
  bool is_first_linearization_ = true;
};

}  // namespace thetafsi
