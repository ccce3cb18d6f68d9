#include "problem/problem.hpp"

#include "core/errors.hpp"
#include "problem/idle_groups.hpp"
#include "problem/part_checks.hpp"
#include "problem/sampled_value.hpp"

namespace thetafsi {
namespace {

void require_components(const VectorSpec& vector, int dim) {
  for (const Value& component : vector.components) component.require_dimension(dim);
  if (vector.components.empty() || length(vector.components) == dim) return;
  throw input_error("{}: has {} components, but the mesh is {}D", vector.origin,
                    vector.components.size(), dim);
}

std::optional<Groups> region_of(const BodySpec& body) {
  return body.present ? std::optional(body.region) : std::nullopt;
}

/// It may be made of the materials' regions, whose own keys a message should then name.
std::optional<Groups> wall_region_of(const SolidSpec& solid, const Mesh& mesh) {
  for (const MaterialSpec& material : solid.materials) elements_in(mesh, mesh.dim, material.region);
  return region_of(solid);
}

void evaluate_data(Problem& problem) {
  const CaseSpec& spec = problem.spec;
  for (const Side side : both_sides) {
    const Region& region = problem.domain.regions[side];
    sample(spec.body(side).initial_velocity.components, region.dim, 0, region.points);
  }
  const Region& solid = problem.domain.regions.solid;
  sample(spec.solid.initial_displacement.components, solid.dim, 0, solid.points);
  for (int index = 0; index < length(spec.boundaries); ++index) {
    if (spec.boundaries[index].restraint() != Restraint::flow_rate) continue;
    problem.inlets.try_emplace(index, spec, problem.domain.regions.fluid, problem.conditions.fluid,
                               index);
  }
  require_balanced_flows(problem);
}

}  // namespace

Problem::Problem(CaseSpec case_spec, Mesh case_mesh)
    : spec(std::move(case_spec)),
      mesh(std::move(case_mesh)),
      domain(mesh, region_of(spec.fluid), wall_region_of(spec.solid, mesh), spec.boundaries),
      conditions(lay_conditions(mesh, domain, spec.boundaries)),
      fluid_parts(domain.regions.fluid, Link::vertex) {
  is_sealed = find_sealed_parts(*this, fluid_parts);
  for (const auto& more :
       {spec.notes, mesh.notes, domain.notes, notes_on_parts(*this), notes_on_idle_groups(*this)}) {
    notes.insert(notes.end(), more.begin(), more.end());
  }
  for (const Side side : both_sides) {
    require_components(spec.body(side).body_force, mesh.dim);
    require_components(spec.body(side).initial_velocity, mesh.dim);
  }
  require_components(spec.solid.initial_displacement, mesh.dim);
  for (const BoundarySpec& boundary : spec.boundaries) {
    if (boundary.type->has_vector_value) {
      require_components(boundary.value, mesh.dim);
    } else if (!boundary.value.components.empty()) {
      boundary.value.components.front().require_dimension(mesh.dim);
    }
  }
  if (spec.solid.present) wall = {spec, mesh, domain, conditions.solid};
  before_the_run([this] { evaluate_data(*this); });
}

std::vector<double> Problem::prescribed(Side side, int boundary, double t) const {
  const std::vector<int>& nodes = conditions[side].prescribed_nodes[boundary];
  if (nodes.empty()) return {};
  if (inlets.count(boundary) > 0) return inlets.at(boundary).velocity(t);
  return sample(spec.boundaries[boundary].value.components, domain.dim(), t,
                domain.regions[side].points_of(nodes));
}

const BoundarySpec* Problem::boundary_at(Side side, int face) const {
  const int index = conditions[side].boundary_of_face[face];
  return index < 0 ? nullptr : &spec.boundaries[index];
}

bool Problem::gives_way(int fluid_face) const {
  const BoundarySpec* boundary = boundary_at(Side::fluid, fluid_face);
  return boundary == nullptr ? domain.is_coupled() : boundary->is_open();
}

bool Problem::has_sealed_part() const {
  return std::find(is_sealed.begin(), is_sealed.end(), true) != is_sealed.end();
}

}  // namespace thetafsi
