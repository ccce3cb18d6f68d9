#include "fluid/fluid.hpp"

#include "boundary/backflow_stabilization.hpp"
#include "boundary/face_loads.hpp"
#include "boundary/kinetic_energy_flux.hpp"
#include "boundary/mean_pressure_constraint.hpp"
#include "boundary/outlets.hpp"
#include "fluid/convected_cells.hpp"
#include "fluid/stokes_cells.hpp"
#include "mesh/cell_tables.hpp"

namespace thetafsi {
namespace {

/// Of the step before. The pressure of a shorter step is mostly the impulse that removes what the
/// last solve left of the constraints.
constexpr double shortest_pressure_step = 0.1;

}  // namespace

Fluid::Fluid(const Problem& problem, double robin, Input<double> wall_displacement)
    : site_(problem, Side::fluid),
      cells_(make_cells(wall_displacement)),
      field_(site_, *cells_, robin),
      preconditioner_(field_, site_.space, dynamic_cast<const ConvectedCells*>(cells_.get())),
      pressures_("Fluid::pressures", site_.region.vertex_count()),
      pressure_("Fluid::pressure", site_.region.vertex_count()),
      midstep_forces_("Fluid::midstep_forces", site_.space.size()) {
  add_terms();
  fill(pressure_, problem.spec.solid.imaged_pressure.value_or(0));
  pressures_.start_from(pressure_);
  const std::vector<ProbeSpec>& probes = problem.spec.probes;
  if (std::any_of(probes.begin(), probes.end(),
                  [](const ProbeSpec& probe) { return probe.field == ProbeField::force; })) {
    force_series_.emplace("Fluid::force_series", site_.space.velocity_size());
    boundary_forces_ = Array<double>("Fluid::boundary_forces", site_.space.velocity_size());
  }
}

std::unique_ptr<CellTerm> Fluid::make_cells(Input<double> wall_displacement) {
  const FluidSpec& spec = site_.problem.spec.fluid;
  if (spec.is_linear()) return std::make_unique<StokesCells>(site_);
  const CellBatches batches(straight_table_of(site_.region));
  if (spec.moving_domain) {
    mesh_.emplace(site_.problem, batches, site_.geometry.undeformed, wall_displacement);
    site_.geometry.start = mesh_->positions();
    site_.geometry.midstep = mesh_->midstep_positions();
  }
  return std::make_unique<ConvectedCells>(site_, batches);
}

void Fluid::add_terms() {
  const CaseSpec& spec = site_.problem.spec;
  // A convected flow takes its body force into the cell loop.
  if (const VectorValue& force = spec.fluid.body_force.components;
      spec.fluid.is_linear() && !is_zero(force)) {
    body_force_ = &field_.add_term<FixedLoad>(Load::body_force(site_.region, force));
  }
  field_.add_boundary_terms();
  add_imaged_pressure(field_);
  if (!Outlets::boundaries_of(spec).empty()) outlets_ = &field_.add_term<Outlets>();
  if (site_.problem.has_sealed_part()) mean_pressures_ = &field_.add_term<MeanPressureConstraint>();
  if (spec.fluid.convects()) field_.add_term<BackflowStabilization>();
  if (spec.fluid.is_carried()) field_.add_term<KineticEnergyFlux>();
}

void Fluid::begin_step(const Step& step) {
  if (mesh_) mesh_->begin_step();
  preconditioner_.begin_step(step);
  field_.begin_step(step);
}

void Fluid::predict(double ahead) {
  field_.extrapolate_guess(ahead);
  pressures_.extrapolate(site_.step.start + ahead, site_.space.pressure(field_.unknowns()));
  field_.impose_constraints();
}

void Fluid::follow_wall(Input<double> velocity) {
  mesh_->follow(site_.step, velocity);
  site_.geometry.mesh_velocity = mesh_->velocity();
  field_.follow_mesh();
}

void Fluid::check_end() const {
  if (mesh_) mesh_->check_end(site_.step);
}

void Fluid::record_midstep() {
  const double t = site_.step.middle();
  if (mean_pressures_ != nullptr) {
    mean_pressures_->remove_means(field_.unknowns());
    if (!field_.is_linear()) field_.linearize(field_.unknowns(), midstep_forces_);
  }
  pressures_.record(t, site_.space.pressure(field_.unknowns()));
  field_.cell_residual(midstep_forces_);
  if (body_force_ != nullptr) body_force_->add_load(midstep_forces_);
  if (!force_series_) return;
  copy(midstep_forces(), boundary_forces_);
  site_.split.vectors.sum(boundary_forces_);
  force_series_->record(t, boundary_forces_);
}

EnergyBalance Fluid::extrapolate() {
  const Step& step = site_.step;
  EnergyBalance balance = field_.finish_terms();
  // After a very short step, the line through the two steps before it is as accurate as ever. An
  // adaptive step is short because the loads change, and then that line is not.
  has_midstep_forces_ = site_.problem.spec.time.adaptive ||
                        step.size > shortest_pressure_step * field_.last_step_size();
  if (has_midstep_forces_) record_midstep();
  pressures_.extrapolate(step.end, pressure_);
  if (force_series_) force_series_->extrapolate(step.end, boundary_forces_);
  if (mesh_) mesh_->finish_step(step);
  field_.extrapolate_to_end(balance);
  return balance;
}

void Fluid::serialize(Archive& archive) {
  if (mesh_) mesh_->serialize(archive, site_.split.vectors);
  field_.serialize(archive);
  pressures_.serialize(archive, "fluid.pressures", site_.split.vertices);
  archive.field("fluid.pressure", pressure_, site_.split.vertices);
  if (!force_series_) return;
  force_series_->serialize(archive, "fluid.force_series", site_.split.vectors);
  archive.field("fluid.boundary_forces", boundary_forces_, site_.split.vectors);
}

}  // namespace thetafsi
