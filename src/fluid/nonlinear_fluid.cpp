#include "fluid/nonlinear_fluid.hpp"

#include "mesh/cell_tables.hpp"
#include "precond/preconditioners.hpp"

namespace thetafsi {
namespace {

/// The SUPG parameter is at most this share of delta.
constexpr double largest_supg_share = 0.5;

}  // namespace

NonlinearFluid::NonlinearFluid(const Problem& problem, double robin)
    : Fluid(problem, robin),
      batches_(straight_table_of(region_)),
      undeformed_("NonlinearFluid::undeformed", positions_of(region_)),
      cells_(batches_),
      inflow_(problem),
      robin_(problem.domain, Side::fluid),
      narrow_robin_(problem.domain, Side::fluid),
      source_("NonlinearFluid::source", vector_size_),
      carrier_("NonlinearFluid::carrier", vector_size_) {
  if (const VectorValue& force = problem.spec.fluid.body_force.components; !is_zero(force)) {
    force_.emplace(force);
    nodal_force_ = Array<double>("NonlinearFluid::nodal_force", unknowns_.size());
  }
  if (factorizes(problem)) {
    factors_ = tangent_factors(problem, Side::fluid, robin);
  } else {
    convection_ = std::make_unique<ConvectionBlock>(problem, robin);
  }
  data_ = {undeformed_, {}, source_};
  inflow_.move(undeformed_);
}

FlowTerms NonlinearFluid::terms() const {
  const FluidSpec& fluid = problem_.spec.fluid;
  return {form_.mass, fluid.viscosity, fluid.density, fluid.convects(),
          fluid.convects() ? 1 / (largest_supg_share * step_.delta()) : 0};
}

Input<double> NonlinearFluid::carrier(Input<double> x) const {
  if (data_.mesh_velocity.empty()) return x.first(vector_size_);
  combine(problem_.spec.fluid.convects() ? 1 : 0, x.first(vector_size_), -1, data_.mesh_velocity,
          carrier_);
  return carrier_;
}

void NonlinearFluid::set_source() {
  scale(form_.mass, velocity(), source_);
  if (!force_) return;
  force_->evaluate(step_.middle(), data_.positions, nodal_force_.first(vector_size_));
  add(1, nodal_force_.first(vector_size_), source_);
}

void NonlinearFluid::begin_step(const Step& step) {
  Fluid::begin_step(step);
  set_source();
  corrections_ = 0;
}

void NonlinearFluid::place(Input<double> positions, Input<double> mesh_velocity) {
  data_ = {positions, mesh_velocity, source_};
  inflow_.move(positions);
  if (force_) set_source();
  set_right_side(step_);
}

void NonlinearFluid::apply_mass(double density, Input<double> positions, Input<double> x,
                                Span<double> y) const {
  cells_.evaluate({density}, {positions, {}, {}}, x, y);
}

void NonlinearFluid::apply_form(const Form& form, Input<double> x, Span<double> y) const {
  cells_.linearize(terms(), data_, x, y);
  add(1 / step_.delta(), momentum_.first(vector_size_), y.first(vector_size_));
  robin_.add(form.robin, x, y);
}

void NonlinearFluid::apply_form(const Form& form, Input<float> x, Span<float> y) const {
  cells_.apply_jacobian(terms(), x, y);
  narrow_robin_.add(form.robin, x, y);
}

void NonlinearFluid::add_boundary_terms(Input<double> x, Span<double> y) const {
  Fluid::add_boundary_terms(x, y);
  inflow_.add(carrier(x), x, y);
}

void NonlinearFluid::add_boundary_terms(Input<float> x, Span<float> y) const {
  Fluid::add_boundary_terms(x, y);
  inflow_.add_derivative(x, y);
}

Approximation NonlinearFluid::approximate(const CellOperators<float>& operators, const Form& form,
                                          double delta) const {
  if (factors_) return approximate_by(factors_, stokes_diagonal(problem_, form));
  return approximate_stokes(problem_, operators, form, Outlets::resistances(problem_.spec, delta),
                            convection_.get());
}

void NonlinearFluid::prepare_correction() const {
  if (factors_) {
    factors_->follow(
        [this](Input<float> x, Span<float> y) {
          apply_form(form_, x, y);
          inflow_.add_derivative(x, y);
        },
        step_.delta());
    return;
  }
  // While the flow hardly matters to the preconditioner, ever rarer looks at it will do.
  const unsigned count = corrections_++;
  if (convection_->dominates() || (count & (count - 1)) == 0) {
    convection_->follow(carrier(unknowns_), step_.delta());
  }
}

double NonlinearFluid::dissipation() const {
  return cells_.dissipation() + inflow_.dissipation();
}

void NonlinearFluid::finish_own_fields(const Step& step, EnergyBalance& balance) {
  Fluid::finish_own_fields(step, balance);
  balance.work -= step.size * inflow_.outflow(carrier(unknowns_), unknowns_);
  if (!force_) return;
  apply_mass(1, data_.positions, nodal_force_, work_);
  balance.work += step.size * dot(unknowns_.first(vector_size_), work_.first(vector_size_));
}

void NonlinearFluid::serialize_preconditioner(Archive& archive) {
  Fluid::serialize_preconditioner(archive);
  if (factors_) factors_->serialize(archive, "memory.fluid.factors");
}

}  // namespace thetafsi
