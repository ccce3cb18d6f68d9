#include "post/probe_reader.hpp"

namespace thetafsi {

ProbeReader::ProbeReader(const Functionals& functionals, const WallShear* shear)
    : shear_(shear), values_("ProbeReader::values", functionals.rows.front().starts.size() - 1) {
  for (int field = 0; field < Functionals::field_count; ++field) {
    const CompressedRows& rows = functionals.rows[field];
    if (!rows.values.empty()) matrices_.try_emplace(field, "ProbeReader", rows);
  }
  for (const auto& [number, field, faces] : functionals.integrals) {
    surfaces_.push_back({number, field, MovingFaces(faces)});
    if (field != ProbeField::wall_shear_stress || !wall_nodes_.empty()) continue;
    wall_nodes_ = {"ProbeReader::wall_nodes", shear->wall().fluid_nodes()};
    shear_field_ = Array<double>("ProbeReader::shear_field", shear->positions().size());
  }
}

double ProbeReader::integrate(const Surface& surface, const Fluid& fluid) const {
  const MovingFaces& faces = surface.faces;
  if (surface.field == ProbeField::wall_shear_stress) {
    faces.move(shear_->positions());
    scatter_nodes<double>(faces.dim(), wall_nodes_, 1, shear_->stress(), 0, shear_field_);
    return faces.mean_magnitude(shear_field_);
  }
  faces.move(fluid.mesh()->positions());
  return surface.field == ProbeField::flow_rate ? faces.flux(fluid.velocity())
                                                : faces.mean(fluid.pressure());
}

std::vector<double> ProbeReader::read(const Fluid* fluid, const Solid* solid) const {
  std::array<Input<double>, Functionals::field_count> fields;
  if (fluid != nullptr) {
    fields[Functionals::fluid_velocity] = fluid->velocity();
    fields[Functionals::pressure] = fluid->pressure();
    fields[Functionals::forces] = fluid->boundary_forces();
  }
  if (solid != nullptr) {
    fields[Functionals::solid_velocity] = solid->velocity();
    fields[Functionals::displacement] = solid->displacement();
  }
  fill(values_, 0);
  for (const auto& [field, matrix] : matrices_) matrix.apply(fields[field], values_, 1, 1);
  std::vector<double> values = download(values_);
  for (const Surface& surface : surfaces_) values[surface.number] = integrate(surface, *fluid);
  return values;
}

}  // namespace thetafsi
