#include "boundary/face_loads.hpp"

#include "kernels/algebra/vector.hpp"
#include "mesh/cell_tables.hpp"

namespace thetafsi {

FaceLoads::FaceLoads(const Problem& problem, Side side) {
  const CaseSpec& spec = problem.spec;
  const Region& region = problem.domain.regions[side];
  for (int index = 0; index < length(spec.boundaries); ++index) {
    const BoundarySpec& boundary = spec.boundaries[index];
    const VectorValue& value = boundary.value.components;
    const std::vector<int> faces = problem.conditions[side].faces_of(index);
    if (faces.empty() || !boundary.is_open() || boundary.is_outlet() || is_zero(value)) continue;
    const bool is_pressure = boundary.type != BoundaryType::traction;
    if (side == Side::fluid ? spec.fluid.moving_domain : is_pressure && !spec.solid.is_linear()) {
      const MovingFaces moving(face_table_of(region, faces));
      followers_.push_back(
          {moving, SampledValue(is_pressure ? VectorValue(region.dim, value.front()) : value),
           is_pressure, Array<double>("FaceLoads::forces", moving.value_count())});
    } else {
      fixed_.push_back(is_pressure ? Load::pressure(region, faces, value.front())
                                   : Load::traction(region, faces, value));
    }
  }
}

void FaceLoads::add_fixed(double t, Span<double> load) const {
  for (const Load& each : fixed_) each.add_to(t, load);
}

void FaceLoads::add_following(double t, Input<double> positions, double factor,
                              Span<double> load) const {
  for (const auto& [faces, value, is_pressure, forces] : followers_) {
    faces.move(positions);
    value.evaluate(t, faces.points(), forces);
    multiply_add<double>(1, is_pressure ? faces.areas() : faces.sizes(), forces, 0, forces, forces);
    faces.add_tested<double>(is_pressure ? -factor : factor, forces, load);
  }
}

}  // namespace thetafsi
