#pragma once

#include "field/cell_term.hpp"
#include "field/forms.hpp"

namespace thetafsi {

/// Stokes flow on a fixed mesh, by the closed-form cell loop.
class StokesCells final : public CellTerm {
 public:
  explicit StokesCells(const Discretization& site)
      : site_(site), fluid_(site.problem.spec.fluid), narrow_operators_(site.narrow_operators()) {}

  [[nodiscard]] bool is_linear() const override { return true; }

  void compute_momentum(Input<double> x, Span<double> y) const override {
    site_.operators.apply_stokes(Form::of_mass(fluid_.density), x, y);
  }

  void begin_step(Input<double> /*velocity*/, Input<double> /*momentum*/) override {
    form_ = flow_form(fluid_, site_.step.delta());
  }

  void evaluate(double robin, Input<double> x, Span<double> y) const override {
    site_.operators.apply_stokes(form_ + Form::of_robin(robin), x, y);
  }

  void apply_jacobian(double robin, Input<float> v, Span<float> y) const override {
    narrow_operators_.apply_stokes(form_ + Form::of_robin(robin), v, y);
  }

  void add_to_balance(Input<double> x, EnergyBalance& balance) const override {
    const Input<double> u = site_.space.velocity(x);
    const Span<double> viscous_force = site_.space.velocity(site_.scratch);
    site_.operators.apply(Form::of_strain(fluid_.viscosity), u, viscous_force);
    balance.dissipation += site_.step.size * Space::share_of_dot(u, viscous_force);
  }

 private:
  const Discretization& site_;
  const FluidSpec& fluid_;
  CellOperators<float> narrow_operators_;
  Form form_;
};

}  // namespace thetafsi
