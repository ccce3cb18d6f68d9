#include "boundary/outlets.hpp"

#include <numeric>

#include "fem/assembly.hpp"
#include "kernels/algebra/vector.hpp"
#include "mesh/integrals.hpp"

namespace thetafsi {
namespace {

/// The share of the distal pressure in the capacitor's after a step without flow.
double leak(const OutletSpec& outlet, double delta) {
  return delta / (delta + outlet.distal_resistance * outlet.capacitance);
}

}  // namespace

std::vector<int> Outlets::boundaries_of(const CaseSpec& spec) {
  std::vector<int> indices;
  for (int index = 0; index < length(spec.boundaries); ++index) {
    if (spec.boundaries[index].is_outlet()) indices.push_back(index);
  }
  return indices;
}

HostMatrix Outlets::flux_rows(const Problem& problem) {
  const Region& fluid = problem.domain.regions.fluid;
  CompressedRows rows;
  rows.columns = fluid.vector_size() + fluid.vertex_count();
  for (const int index : boundaries_of(problem.spec)) {
    rows.append(flux_row(fluid, problem.conditions.fluid.faces_of(index)));
  }
  return to_host_matrix(rows);
}

HostMatrix Outlets::free_flux_rows(const Problem& problem) {
  const HostMatrix rows = flux_rows(problem);
  if (rows.rows() == 0) return rows;
  return rows * matrix_of(problem.conditions.fluid.projectors, static_cast<int>(rows.cols()));
}

std::vector<double> Outlets::resistances(const CaseSpec& spec, double delta) {
  std::vector<double> result;
  for (const int index : boundaries_of(spec)) {
    const OutletSpec& outlet = spec.boundaries[index].outlet;
    result.push_back(outlet.proximal_resistance + leak(outlet, delta) * outlet.distal_resistance);
  }
  return result;
}

Outlets::Outlets(const Discretization& site) : Outlets(site, flux_rows(site.problem)) {}

Outlets::Outlets(const Discretization& site, const HostMatrix& rows)
    : site_(site),
      spec_(site.problem.spec),
      boundaries_(boundaries_of(spec_)),
      terms_(rows),
      narrow_terms_(rows) {
  const std::vector<double> inertia =
      assemble_diagonal(site.region, Form::of_mass(spec_.fluid.density));
  mobilities_ = rows.leftCols(length(inertia)).cwiseAbs2() *
                Eigen::VectorXd::Map(inertia.data(), length(inertia)).cwiseInverse();
  for (const int index : boundaries_) {
    capacitor_pressures_.push_back(spec_.boundaries[index].outlet.initial_pressure);
  }
  if (site.geometry.motion != Geometry::Motion::of_mesh) return;
  for (const int index : boundaries_) moved_fluxes_.emplace_back(site, index);
  narrow_row_ = Array<float>("Outlets::narrow_row", site.space.velocity_size());
}

void Outlets::follow_mesh() {
  for (int k = 0; k < length(moved_fluxes_); ++k) {
    const Input<double> row = moved_fluxes_[k].row();
    narrow(1, row, narrow_row_);
    terms_.set_row(k, row);
    narrow_terms_.set_row(k, narrow_row_);
  }
}

void Outlets::begin_step() {
  const Step& step = site_.step;
  follow_mesh();
  if (const auto now = resistances(spec_, step.delta()); now != resistances_) {
    resistances_ = now;
    terms_.set_weights(now);
    narrow_terms_.set_weights(now);
  }
  pressures_without_flow_.clear();
  for (int k = 0; k < length(boundaries_); ++k) {
    const BoundarySpec& boundary = spec_.boundaries[boundaries_[k]];
    const double share = leak(boundary.outlet, step.delta());
    pressures_without_flow_.push_back((1 - share) * capacitor_pressures_[k] +
                                      share * boundary.value.components.front().at(step.middle()));
  }
}

void Outlets::add_to_right_side(Span<double> b) const {
  std::vector<double> tractions = pressures_without_flow_;
  for (double& traction : tractions) traction = -traction;
  terms_.add_rows(tractions, b);
}

// Each term over the inertia, which is how fast the resistance stops a flow, times the step.
double Outlets::scaled_jacobian_norm() const {
  return site_.step.delta() *
         std::inner_product(resistances_.begin(), resistances_.end(), mobilities_.begin(), 0.0);
}

double Outlets::capacitor_pressure(int outlet, double flow) const {
  return pressures_without_flow_[outlet] + resistances_[outlet] * flow -
         spec_.boundaries[boundaries_[outlet]].outlet.proximal_resistance * flow;
}

std::vector<double> Outlets::midstep_state(Input<double> unknowns) const {
  std::vector<double> state = terms_.evaluate(unknowns);
  for (int k = 0; k < length(state); ++k) {
    state[k] = std::sqrt(spec_.boundaries[boundaries_[k]].outlet.capacitance) *
               capacitor_pressure(k, state[k]);
  }
  return state;
}

void Outlets::finish_step(Input<double> x, EnergyBalance& balance) {
  const Step& step = site_.step;
  const std::vector<double> flows = terms_.evaluate(x);
  double power = 0;
  for (int k = 0; k < length(boundaries_); ++k) {
    const double pressure = pressures_without_flow_[k] + resistances_[k] * flows[k];
    capacitor_pressures_[k] +=
        (capacitor_pressure(k, flows[k]) - capacitor_pressures_[k]) / step.theta;
    power -= pressure * flows[k];
  }
  balance.work += step.size * power;
}

void Outlets::serialize(Archive& archive) {
  const std::string name = "fluid.capacitor_pressures";
  archive.serialize(name, capacitor_pressures_);
  archive.require(capacitor_pressures_.size() == boundaries_.size(), name);
}

}  // namespace thetafsi
