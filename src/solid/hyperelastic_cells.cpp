#include "solid/hyperelastic_cells.hpp"

#include "kernels/algebra/vector.hpp"
#include "mesh/cell_tables.hpp"

namespace thetafsi {
namespace {

bool has_spring(const std::vector<CellBlock>& blocks) {
  return std::any_of(blocks.begin(), blocks.end(), [](const CellBlock& block) {
    return std::any_of(block.points.begin(), block.points.end(),
                       [](const PointMaterial& point) { return point.spring > 0; });
  });
}

}  // namespace

HyperelasticCells::HyperelasticCells(const Discretization& site)
    : site_(site),
      is_linear_(site.problem.wall.is_linear()),
      has_spring_(has_spring(site.problem.wall.blocks)),
      cells_(straight_table_of(site.region), site.problem.wall.blocks,
             is_linear_ ? Array<double>("HyperelasticCells::positions", positions_of(site.region))
                        : site.geometry.undeformed),
      robin_(site.problem.domain, Side::solid),
      narrow_robin_(site.problem.domain, Side::solid),
      midstep_displacement_("HyperelasticCells::midstep_displacement", site.space.size()),
      linearized_at_("HyperelasticCells::linearized_at", site.space.size()),
      old_forces_("HyperelasticCells::old_forces", site.space.size()) {}

Deferred HyperelasticCells::elastic_forces(Span<double> forces) {
  Deferred energy = cells_.elastic_forces(site_.geometry.displacement, old_forces_);
  if (!has_spring_) {
    copy(old_forces_, forces);
    return energy;
  }
  cells_.apply_mass({0, 1}, site_.geometry.extension, forces);
  energy += Space::share_of_dot(site_.geometry.extension, forces) / 2;
  add(1, old_forces_, forces);
  return energy;
}

WallState HyperelasticCells::linearized_state() const {
  return {download(linearized_at_),
          {},
          site_.step.middle(),
          cells_.foresight(site_.problem.wall.blocks)};
}

void HyperelasticCells::compute_momentum(Input<double> x, Span<double> y) const {
  cells_.apply_mass({1, 0}, x, y);
}

void HyperelasticCells::begin_step(Input<double> /*velocity*/, Input<double> /*momentum*/) {
  mass_ = {1 / site_.step.delta(), site_.step.delta()};
  cells_.restart();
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
  copy(midstep_displacement_, linearized_at_);
  add(-1, old_forces_, y);
  robin_.add(robin, x, y);
}

void HyperelasticCells::apply_jacobian(double robin, Input<float> v, Span<float> y) const {
  cells_.apply_jacobian(site_.step.delta(), v, y);
  narrow_robin_.add(robin, v, y);
}

Deferred HyperelasticCells::offset_norm() const {
  return site_.space.solution_norm(site_.geometry.extension) / site_.step.delta();
}

}  // namespace thetafsi
