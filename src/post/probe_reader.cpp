#include "post/probe_reader.hpp"

#include "physics/mesh_motion.hpp"

namespace thetafsi {

ProbeReader::ProbeReader(const Functionals& functionals)
    : values_("ProbeReader::values", functionals.rows.front().starts.size() - 1) {
  for (int field = 0; field < Functionals::field_count; ++field) {
    const CompressedRows& rows = functionals.rows[field];
    if (!rows.values.empty()) matrices_.try_emplace(field, "ProbeReader", rows);
  }
  for (const auto& [number, field, faces] : functionals.moving) {
    surfaces_.push_back({number, field, MovingFaces(faces)});
  }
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
  for (const auto& [number, field, faces] : surfaces_) {
    faces.move(fluid->mesh()->positions());
    values[number] = field == ProbeField::flow_rate ? faces.flux(fluid->velocity())
                                                    : faces.mean(fluid->pressure());
  }
  return values;
}

}  // namespace thetafsi
