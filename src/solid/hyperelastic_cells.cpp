#include "solid/hyperelastic_cells.hpp"

#include "field/forms.hpp"
#include "kernels/algebra/vector.hpp"
#include "mesh/cell_tables.hpp"

namespace thetafsi {

HyperelasticCells::HyperelasticCells(const Discretization& site)
    : site_(site),
      solid_(site.problem.spec.solid),
      cells_(straight_table_of(site.region), site.problem.wall_blocks(), site.geometry.undeformed),
      robin_(site.problem.domain, Side::solid),
      narrow_robin_(site.problem.domain, Side::solid),
      midstep_displacement_("HyperelasticCells::midstep_displacement", site.space.size()),
      old_forces_("HyperelasticCells::old_forces", site.space.size()) {}

double HyperelasticCells::elastic_forces(Span<double> forces) {
  const Input<double> displacement = site_.geometry.displacement;
  const double strain_energy = cells_.elastic_forces(displacement, old_forces_);
  site_.operators.apply(Form::of_mass(solid_.spring), displacement, forces);
  const double spring_energy = site_.space.dot(displacement, forces) / 2;
  add(1, old_forces_, forces);
  return strain_energy + spring_energy;
}

void HyperelasticCells::compute_momentum(Input<double> x, Span<double> y) const {
  site_.operators.apply(Form::of_mass(solid_.density), x, y);
}

void HyperelasticCells::begin_step(Input<double> /*velocity*/, Input<double> /*momentum*/) {
  mass_ = wall_form(solid_, site_.step.delta()).mass;
}

Input<double> HyperelasticCells::midstep_displacement(Input<double> velocity) const {
  combine(1, site_.geometry.displacement, site_.step.delta(), velocity, midstep_displacement_);
  return midstep_displacement_;
}

void HyperelasticCells::evaluate(double robin, Input<double> x, Span<double> y) const {
  cells_.evaluate(mass_, x, midstep_displacement(x), y);
  add(-1, old_forces_, y);
  robin_.add(robin, x, y);
}

void HyperelasticCells::linearize(double robin, Input<double> x, Span<double> y) {
  cells_.linearize(mass_, x, midstep_displacement(x), y);
  add(-1, old_forces_, y);
  robin_.add(robin, x, y);
}

void HyperelasticCells::apply_jacobian(double robin, Input<float> v, Span<float> y) const {
  cells_.apply_jacobian(mass_, site_.step.delta(), v, y);
  narrow_robin_.add(robin, v, y);
}

double HyperelasticCells::offset_norm() const {
  return site_.space.solution_norm(site_.geometry.displacement) / site_.step.delta();
}

}  // namespace thetafsi
