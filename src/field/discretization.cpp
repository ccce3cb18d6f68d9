#include "field/discretization.hpp"

#include "kernels/algebra/vector.hpp"
#include "mesh/cell_tables.hpp"

namespace thetafsi {

Discretization::Discretization(const Problem& own_problem, Side own_side)
    : Discretization(own_problem, own_side, table_of(own_problem.domain.regions[own_side])) {}

Discretization::Discretization(const Problem& own_problem, Side own_side, const CellTable& table)
    : problem(own_problem),
      side(own_side),
      region(problem.domain.regions[side]),
      conditions(problem.conditions[side]),
      split(problem.split.regions[side]),
      space(region.vector_size(), side == Side::fluid ? region.vertex_count() : 0,
            conditions.projectors, split.unknowns),
      operators(table),
      straight_operators(region.curved_cells.empty()
                             ? CellOperators<float>(table)
                             : CellOperators<float>(straight_table_of(region))),
      scratch("Discretization::scratch", space.size()) {
  const CaseSpec& spec = problem.spec;
  if (side == Side::fluid ? spec.fluid.is_linear() : problem.wall.is_linear()) return;
  geometry.undeformed = {"Geometry::undeformed", positions_of(region)};
  geometry.start = geometry.midstep = geometry.undeformed;
  if (side == Side::solid) {
    geometry.motion = Geometry::Motion::of_displacement;
    return;
  }
  if (spec.fluid.moving_domain) geometry.motion = Geometry::Motion::of_mesh;
  if (spec.fluid.moving_domain || !spec.fluid.convects()) {
    convective_velocity_ =
        Array<double>("Discretization::convective_velocity", region.vector_size());
  }
}

CellOperators<float> Discretization::narrow_operators() const {
  return region.curved_cells.empty() ? straight_operators : CellOperators<float>(table_of(region));
}

Input<double> Discretization::convective_velocity(Input<double> x) const {
  if (!problem.spec.fluid.is_carried()) return convective_velocity_;
  if (geometry.mesh_velocity.empty()) return space.velocity(x);
  combine(problem.spec.fluid.convects() ? 1 : 0, space.velocity(x), -1, geometry.mesh_velocity,
          convective_velocity_);
  return convective_velocity_;
}

}  // namespace thetafsi
