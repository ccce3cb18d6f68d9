#include "boundary/outlets.hpp"

#include <numeric>

#include "fem/assembly.hpp"
#include "kernels/algebra/vector.hpp"
#include "mesh/integrals.hpp"

namespace thetafsi {
namespace {

std::vector<double> resistances_of(const std::vector<std::unique_ptr<Circuit>>& circuits,
                                   double delta) {
  std::vector<double> result;
  result.reserve(circuits.size());
  for (const auto& circuit : circuits) result.push_back(circuit->resistance(delta));
  return result;
}

}  // namespace

std::vector<int> Outlets::boundaries_of(const CaseSpec& spec) {
  std::vector<int> indices;
  for (int index = 0; index < length(spec.boundaries); ++index) {
    if (spec.boundaries[index].is_outlet()) indices.push_back(index);
  }
  return indices;
}

std::vector<std::unique_ptr<Circuit>> Outlets::circuits_of(const CaseSpec& spec) {
  std::vector<std::unique_ptr<Circuit>> circuits;
  for (const BoundarySpec& boundary : spec.boundaries) {
    if (boundary.is_outlet()) circuits.push_back(boundary.type->make_circuit(boundary));
  }
  return circuits;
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
  return resistances_of(circuits_of(spec), delta);
}

Outlets::Outlets(const Discretization& site) : Outlets(site, flux_rows(site.problem)) {}

Outlets::Outlets(const Discretization& site, const HostMatrix& rows)
    : site_(site),
      circuits_(circuits_of(site.problem.spec)),
      terms_(rows, site.space.ranks()),
      narrow_terms_(rows, site.space.ranks()),
      tractions_("Outlets::tractions", rows.rows()) {
  const CaseSpec& spec = site.problem.spec;
  const std::vector<double> inertia =
      assemble_diagonal(site.region, Form::of_mass(spec.fluid.density));
  mobilities_ = rows.leftCols(length(inertia)).cwiseAbs2() *
                Eigen::VectorXd::Map(inertia.data(), length(inertia)).cwiseInverse();
  site.space.ranks().sum_each(mobilities_.data(), mobilities_.size());
  for (const auto& circuit : circuits_) states_.push_back(circuit->initial_state());
  if (site.geometry.motion != Geometry::Motion::of_mesh) return;
  for (const int index : boundaries_of(spec)) moved_fluxes_.emplace_back(site, index);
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
  if (const auto now = resistances_of(circuits_, step.delta()); now != resistances_) {
    resistances_ = now;
    terms_.set_weights(now);
    narrow_terms_.set_weights(now);
  }
  pressures_without_flow_.clear();
  for (int k = 0; k < length(circuits_); ++k)
    pressures_without_flow_.push_back(circuits_[k]->pressure_without_flow(step, states_[k]));
  std::vector<double> tractions = pressures_without_flow_;
  for (double& traction : tractions) traction = -traction;
  assign(tractions, tractions_);
}

void Outlets::add_to_right_side(Span<double> b) const {
  terms_.add_rows(tractions_, b);
}

// Each term over the inertia, which is how fast the resistance stops a flow, times the step.
double Outlets::scaled_jacobian_norm() const {
  return site_.step.delta() *
         std::inner_product(resistances_.begin(), resistances_.end(), mobilities_.begin(), 0.0);
}

int Outlets::state_size() const {
  int size = 0;
  for (const Circuit::State& state : states_) size += length(state);
  return size;
}

std::vector<double> Outlets::midstep_state(Input<double> unknowns) const {
  const std::vector<double> flows = terms_.evaluate(unknowns);
  std::vector<double> result;
  for (int k = 0; k < length(circuits_); ++k) {
    const Circuit::State state = circuits_[k]->midstep_state(site_.step, states_[k], flows[k]);
    const std::vector<double> capacitances = circuits_[k]->capacitances();
    for (int j = 0; j < length(state); ++j) result.push_back(std::sqrt(capacitances[j]) * state[j]);
  }
  return result;
}

void Outlets::finish_step(Input<double> x, EnergyBalance& balance) {
  const Step& step = site_.step;
  const std::vector<double> flows = terms_.evaluate(x);
  double power = 0;
  for (int k = 0; k < length(circuits_); ++k) {
    const Circuit::State midstep = circuits_[k]->midstep_state(step, states_[k], flows[k]);
    for (int j = 0; j < length(midstep); ++j)
      states_[k][j] += (midstep[j] - states_[k][j]) / step.theta;
    power -= (pressures_without_flow_[k] + resistances_[k] * flows[k]) * flows[k];
  }
  if (site_.space.ranks().is_first()) balance.work += step.size * power;
}

void Outlets::serialize(Archive& archive) {
  const std::string name = "fluid.capacitor_pressures";
  std::vector<double> all;
  for (const Circuit::State& state : states_) all.insert(all.end(), state.begin(), state.end());
  archive.serialize(name, all);
  archive.require(length(all) == state_size(), name);
  auto next = all.begin();
  for (Circuit::State& state : states_) {
    for (double& pressure : state) pressure = *next++;
  }
}

}  // namespace thetafsi
