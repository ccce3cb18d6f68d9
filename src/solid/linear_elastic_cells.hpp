#pragma once

#include "field/cell_term.hpp"
#include "field/forms.hpp"

namespace thetafsi {

/// A plain wall of the linear law, by the closed-form cell loop.
class LinearElasticCells final : public CellTerm {
 public:
  explicit LinearElasticCells(const Discretization& site)
      : site_(site), wall_(site.problem.wall.typical), narrow_operators_(site.narrow_operators()) {}

  /// For the displacement between steps. Returns the stored energy.
  [[nodiscard]] Deferred elastic_forces(Span<double> forces) const {
    site_.operators.apply(stiffness_form(wall_), site_.geometry.displacement, forces);
    return Space::share_of_dot(site_.geometry.displacement, forces) / 2;
  }

  [[nodiscard]] bool is_linear() const override { return true; }

  void compute_momentum(Input<double> x, Span<double> y) const override {
    site_.operators.apply(Form::of_mass(wall_.density), x, y);
  }

  void begin_step(Input<double> /*velocity*/, Input<double> /*momentum*/) override {
    form_ = wall_form(wall_, site_.step.delta());
  }

  void evaluate(double robin, Input<double> x, Span<double> y) const override {
    site_.operators.apply(form_ + Form::of_robin(robin), x, y);
  }

  void apply_jacobian(double robin, Input<float> v, Span<float> y) const override {
    narrow_operators_.apply(form_ + Form::of_robin(robin), v, y);
  }

 private:
  const Discretization& site_;
  const TypicalWall& wall_;
  CellOperators<float> narrow_operators_;
  Form form_;
};

}  // namespace thetafsi
