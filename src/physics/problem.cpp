#include "physics/problem.hpp"

#include "case/errors.hpp"
#include "physics/sampled_value.hpp"

namespace thetafsi {
namespace {

void require_components(const VectorSpec& vector, int dim) {
  if (vector.components.empty() || length(vector.components) == dim) return;
  throw input_error("{}: has {} components, but the mesh is {}D", vector.origin,
                    vector.components.size(), dim);
}

void require_finite(const VectorSpec& initial, const Region& region) {
  try {
    sample(initial.components, region.dim, 0, region.points);
  } catch (const Error& error) {
    throw Error(Error::Kind::input, error.what());
  }
}

}  // namespace

Problem::Problem(CaseSpec case_spec, Mesh case_mesh)
    : spec(std::move(case_spec)),
      mesh(std::move(case_mesh)),
      domain(mesh, spec.fluid.region, spec.solid.region),
      conditions(lay_conditions(mesh, domain, spec.boundaries)) {
  for (const Side side : both_sides) {
    require_components(body(side).body_force, mesh.dim);
    require_components(body(side).initial_velocity, mesh.dim);
    require_finite(body(side).initial_velocity, domain.regions[side]);
  }
  require_components(spec.solid.initial_displacement, mesh.dim);
  require_finite(spec.solid.initial_displacement, domain.regions.solid);
  for (const BoundarySpec& boundary : spec.boundaries) {
    if (boundary.type != BoundaryType::pressure) require_components(boundary.value, mesh.dim);
  }
}

}  // namespace thetafsi
