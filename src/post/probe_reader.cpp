#include "post/probe_reader.hpp"

#include "linalg/host_matrix.hpp"
#include "mesh/cell_tables.hpp"

namespace thetafsi {

namespace {

/// Of each row, the entries that this rank owns.
CompressedRows own_entries_of(const CompressedRows& whole, const Sharing& columns) {
  if (!columns.is_split()) return whole;
  const std::vector<int> entries = columns.entries_by_id();
  return rows_of(
      matrix_by_rows(length(whole.starts) - 1, length(columns.ids()), [&](int row, RowSums& sums) {
        for (int k = whole.starts[row]; k < whole.starts[row + 1]; ++k) {
          if (const int entry = entries[whole.indices[k]]; entry >= 0 && columns.owns(entry))
            sums.add(entry, whole.values[k]);
        }
      }));
}

}  // namespace

ProbeReader::ProbeReader(const Problem& problem, const Functionals& functionals,
                         const WallShear* shear)
    : ranks_(problem.split.ranks),
      shear_(shear),
      values_("ProbeReader::values", functionals.rows.front().starts.size() - 1) {
  const auto& [fluid, solid] = problem.split.regions;
  const std::array<Sharing, Functionals::field_count> sharings{
      fluid.vectors, fluid.vertices, fluid.vectors, solid.vectors, solid.vectors};
  for (int field = 0; field < Functionals::field_count; ++field) {
    const CompressedRows rows = own_entries_of(functionals.rows[field], sharings[field]);
    if (!rows.values.empty()) matrices_.try_emplace(field, "ProbeReader", rows);
  }
  for (const auto& [number, field, faces] : functionals.integrals) {
    const std::vector<int> own = problem.split.own_faces(Side::fluid, faces);
    surfaces_.push_back(
        {number, field, MovingFaces(face_table_of(problem.domain.regions.fluid, own))});
    if (field != ProbeField::wall_shear_stress || !shear_field_.empty()) continue;
    wall_nodes_ = {"ProbeReader::wall_nodes", shear->wall().fluid_nodes()};
    shear_field_ = Array<double>("ProbeReader::shear_field", shear->positions().size());
  }
}

Deferred ProbeReader::integrate(const Surface& surface, const Fluid& fluid) const {
  const MovingFaces& faces = surface.faces;
  if (surface.field == ProbeField::flow_rate) return ranks_.sum(faces.flux(fluid.velocity()));
  const bool is_shear = surface.field == ProbeField::wall_shear_stress;
  if (is_shear)
    scatter_nodes<double>(faces.dim(), wall_nodes_, 1, shear_->stress(), 0, shear_field_);
  const MovingFaces::Mean mean =
      is_shear ? faces.mean_magnitude(shear_field_) : faces.mean(fluid.pressure());
  const Deferred sum = ranks_.sum(mean.sum);
  return sum / ranks_.sum(mean.weight);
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
  // These come first, so that all the sums after them can share launches.
  for (const Surface& surface : surfaces_) {
    const bool is_shear = surface.field == ProbeField::wall_shear_stress;
    surface.faces.move(is_shear ? shear_->positions() : fluid->mesh()->positions());
  }
  fill(values_, 0);
  for (const auto& [field, matrix] : matrices_) matrix.apply(fields[field], values_, 1, 1);
  std::vector<Deferred> integrals;
  integrals.reserve(surfaces_.size());
  for (const Surface& surface : surfaces_) integrals.push_back(integrate(surface, *fluid));
  std::vector<Deferred> sums;
  for (const double share : download(values_)) sums.push_back(ranks_.sum(share));
  for (int k = 0; k < length(surfaces_); ++k) sums[surfaces_[k].number] = integrals[k];
  return {sums.begin(), sums.end()};
}

}  // namespace thetafsi
