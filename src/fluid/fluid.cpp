#include "fluid/fluid.hpp"

#include <cmath>

#include "precond/preconditioners.hpp"

namespace thetafsi {
namespace {

constexpr double shortest_pressure_step = 0.1;

}  // namespace

Fluid::Fluid(const Problem& problem, double robin)
    : SubProblem(problem, Side::fluid, robin),
      pressures_("Fluid::pressures", region_.vertex_count()),
      pressure_("Fluid::pressure", region_.vertex_count()),
      midstep_forces_("Fluid::midstep_forces", unknowns_.size()) {
  const CaseSpec& spec = problem.spec;
  if (!spec.fluid.divergence.is_zero()) {
    divergence_ = Load::divergence(region_, spec.fluid.divergence);
  }
  if (!Outlets::boundaries_of(spec).empty()) outlets_.emplace(problem);
  if (problem.has_sealed_part()) sealed_.emplace(problem);
  if (std::any_of(spec.probes.begin(), spec.probes.end(),
                  [](const ProbeSpec& probe) { return probe.field == ProbeField::force; })) {
    force_series_.emplace("Fluid::force_series", vector_size_);
    boundary_forces_ = Array<double>("Fluid::boundary_forces", vector_size_);
  }
}

Form Fluid::form_for(double delta) const {
  const FluidSpec& fluid = problem_.spec.fluid;
  return {fluid.density / delta, fluid.viscosity};
}

Approximation Fluid::approximate(const CellOperators<float>& operators, const Form& form,
                                 double delta) const {
  return approximate_stokes(problem_, operators, form, Outlets::resistances(problem_.spec, delta));
}

void Fluid::add_boundary_terms(Input<double> x, Span<double> y) const {
  if (outlets_) outlets_->add_terms(x, y);
  if (sealed_) sealed_->add_terms(x, y);
}

void Fluid::add_boundary_terms(Input<float> x, Span<float> y) const {
  if (outlets_) outlets_->add_terms(x, y);
  if (sealed_) sealed_->add_terms(x, y);
}

void Fluid::add_own_terms(const Step& step) {
  const Span<double> continuity = right_side_.after(vector_size_);
  if (divergence_) {
    divergence_->add_to(step.middle(), load_.after(vector_size_));
    copy(load_.after(vector_size_), continuity);
  } else {
    // This asks for div u^{n+1} = 0. It equals div u^{n+theta} = 0 in exact arithmetic, but keeps
    // the errors of inexact solves from piling up in an undamped, alternating divergence.
    scale(1 - step.theta, momentum_.after(vector_size_), continuity);
  }
  if (outlets_) outlets_->begin_step(step, right_side_);
  if (sealed_) sealed_->set_form(form_for(step.delta()));
}

void Fluid::extrapolate_guess(const Step& step, double ahead) {
  SubProblem::extrapolate_guess(step, ahead);
  pressures_.extrapolate(step.start + ahead, unknowns_.after(vector_size_));
}

void Fluid::record_midstep(const Step& step) {
  if (sealed_) sealed_->remove_means(unknowns_);
  pressures_.record(step.middle(), unknowns_.after(vector_size_));
  multiply_in_cells(unknowns_, midstep_forces_);
  combine(1 / step.delta(), momentum_, -1, midstep_forces_, midstep_forces_);
  if (body_force_) body_force_->add_to(step.middle(), midstep_forces_);
  if (force_series_) force_series_->record(step.middle(), midstep_forces());
}

void Fluid::finish_own_fields(const Step& step, EnergyBalance& balance) {
  // The pressure of a very short step is mostly the impulse that removes what the last solve left
  // of the constraints. The line through the two steps before it is as accurate as ever, unless
  // the step is short because the loads change.
  has_midstep_forces_ =
      problem_.spec.time.adaptive || step.size > shortest_pressure_step * last_size_;
  if (has_midstep_forces_) record_midstep(step);
  pressures_.extrapolate(step.end, pressure_);
  if (force_series_) force_series_->extrapolate(step.end, boundary_forces_);
  if (outlets_) balance.work += step.size * outlets_->finish_step(step, unknowns_);
  balance.dissipation += step.size * dissipation();
}

double Fluid::dissipation() const {
  const Span<double> u = unknowns_.first(vector_size_);
  const Span<double> viscous_force = work_.first(vector_size_);
  operators_.apply({0, problem_.spec.fluid.viscosity}, u, viscous_force);
  return dot(u, viscous_force);
}

void Fluid::pressure_forces(Input<double> pressure, Span<double> y) const {
  operators_.apply_gradient(pressure, y.first(vector_size_));
  fill(y.after(vector_size_), 0);
  projection_.apply(y);
}

void Fluid::serialize(Archive& archive) {
  SubProblem::serialize(archive);
  pressures_.serialize(archive, "fluid.pressures");
  archive.field("fluid.pressure", pressure_);
  if (outlets_) outlets_->serialize(archive);
  if (!force_series_) return;
  force_series_->serialize(archive, "fluid.force_series");
  archive.field("fluid.boundary_forces", boundary_forces_);
}

bool Fluid::starts_with_right_divergence() const {
  const Span<double> error = work_.after(vector_size_);
  scale(-1, momentum_.after(vector_size_), error);
  if (divergence_) divergence_->add_to(0, error);
  // A flux through one cell is about the speed times the cell's size to the power dim - 1.
  const double cell_size = std::pow(region_.volume() / region_.cell_count(), 1.0 / region_.dim);
  const double flux = std::sqrt(dot(velocity(), velocity())) * std::pow(cell_size, region_.dim - 1);
  return std::sqrt(dot(error, error)) <= 1e-10 * flux;
}

}  // namespace thetafsi
