#include "fluid/convected_cells.hpp"

#include "kernels/algebra/vector.hpp"
#include "mesh/cell_tables.hpp"

namespace thetafsi {
namespace {

/// The SUPG parameter is at most this share of delta: upwinding cannot reach back beyond the step.
constexpr double largest_supg_share = 0.5;

}  // namespace

ConvectedCells::ConvectedCells(const Discretization& site, const CellBatches& batches)
    : site_(site),
      fluid_(site.problem.spec.fluid),
      cells_(batches, fluid_.thinning),
      robin_(site.problem.domain, Side::fluid),
      narrow_robin_(site.problem.domain, Side::fluid),
      source_("ConvectedCells::source", site.space.velocity_size()),
      value_("ConvectedCells::value", site.space.size()) {
  if (site.split.nodes.is_split())
    divided_ = batches.divide(straight_table_of(site.region), site.split.nodes.shared_entries());
  if (is_zero(fluid_.body_force.components)) return;
  body_force_.emplace(fluid_.body_force.components);
  nodal_force_ = Array<double>("ConvectedCells::nodal_force", site.space.size());
}

void ConvectedCells::compute_momentum(Input<double> x, Span<double> y) const {
  if (site_.geometry.motion == Geometry::Motion::none) {
    site_.operators.apply_stokes(Form::of_mass(fluid_.density), x, y);
  } else {
    cells_.momentum(fluid_.density, site_.geometry.start, site_.space.velocity(x), y);
  }
}

void ConvectedCells::begin_step(Input<double> velocity, Input<double> momentum) {
  const double delta = site_.step.delta();
  terms_.mass = fluid_.density / delta;
  terms_.viscosity = fluid_.viscosity;
  terms_.thinning = fluid_.thinning;
  terms_.density = fluid_.density;
  terms_.convects = fluid_.convects();
  terms_.supg_rate = fluid_.convects() ? 1 / (largest_supg_share * delta) : 0;
  old_velocity_ = velocity;
  old_momentum_ = site_.space.velocity(momentum);
  set_source();
}

void ConvectedCells::follow_mesh() {
  if (body_force_) set_source();
}

void ConvectedCells::set_source() {
  scale(terms_.mass, old_velocity_, source_);
  if (!body_force_) return;
  const Span<double> force = site_.space.velocity(nodal_force_);
  body_force_->evaluate(site_.step.middle(), site_.geometry.midstep, force);
  add(1, force, source_);
}

FlowCells::Data ConvectedCells::data() const {
  return {site_.geometry.midstep, site_.geometry.mesh_velocity, source_};
}

void ConvectedCells::add_momentum(Span<double> y) const {
  add(1 / site_.step.delta(), old_momentum_, site_.space.velocity(y));
}

void ConvectedCells::evaluate(double robin, Input<double> x, Span<double> y) const {
  cells_.evaluate(terms_, data(), x, y);
  add_momentum(y);
  robin_.add(robin, x, y);
}

void ConvectedCells::linearize(double robin, Input<double> x, Span<double> y) {
  cells_.linearize(terms_, data(), x, y);
  add_momentum(y);
  copy(y, value_);
  robin_.add(robin, x, y);
}

void ConvectedCells::evaluate_solution(Input<double> /*x*/, Span<double> y) const {
  copy(value_, y);
}

void ConvectedCells::apply_jacobian(double robin, Input<float> v, Span<float> y) const {
  if (divided_) {
    fill(y, 0);
    cells_.add_jacobian(divided_->front(), terms_, v, y);
  } else {
    cells_.apply_jacobian(terms_, v, y);
  }
  narrow_robin_.add(robin, v, y);
}

void ConvectedCells::finish_jacobian(Input<float> v, Span<float> y) const {
  if (divided_) cells_.add_jacobian(divided_->back(), terms_, v, y);
}

// Newton's method has left its last linearisation at x.
void ConvectedCells::add_to_balance(Input<double> x, EnergyBalance& balance) const {
  const Space& space = site_.space;
  balance.dissipation += site_.step.size * cells_.dissipation();
  if (!body_force_) return;
  cells_.momentum(1, site_.geometry.midstep, space.velocity(nodal_force_), site_.scratch);
  balance.work +=
      site_.step.size * Space::share_of_dot(space.velocity(x), space.velocity(site_.scratch));
}

}  // namespace thetafsi
