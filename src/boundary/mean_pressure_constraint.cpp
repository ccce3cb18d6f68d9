#include "boundary/mean_pressure_constraint.hpp"

#include <utility>

#include "field/forms.hpp"
#include "mesh/integrals.hpp"

namespace thetafsi {
namespace {

/// The inertia of a part's largest eddies, per volume and pressure.
double slowest_inertia(const Box& bounds, const Form& form) {
  return form.mass * dot(bounds.extent(), bounds.extent());
}

HostMatrix with_entries_of_one(HostMatrix matrix) {
  matrix.makeCompressed();
  matrix.coeffs().setOnes();
  return matrix;
}

}  // namespace

HostMatrix MeanPressureConstraint::mean_rows(const Problem& problem) {
  const Region& fluid = problem.domain.regions.fluid;
  const ConnectedParts& parts = problem.fluid_parts;
  const std::vector<double> volumes = volume_integral_row(fluid);
  std::vector<std::vector<std::pair<int, double>>> entries(parts.count());
  for (int vertex = 0; vertex < length(volumes); ++vertex) {
    const int part = parts.of_vertex[vertex];
    entries[part].emplace_back(fluid.vector_size() + vertex, volumes[vertex] / parts.volumes[part]);
  }
  CompressedRows rows;
  rows.columns = fluid.vector_size() + fluid.vertex_count();
  for (int part = 0; part < parts.count(); ++part) {
    if (problem.is_sealed[part]) rows.append(entries[part]);
  }
  return to_host_matrix(rows);
}

std::vector<double> MeanPressureConstraint::weights(const Problem& problem, const Form& form) {
  const ConnectedParts& parts = problem.fluid_parts;
  std::vector<double> result;
  for (int part = 0; part < parts.count(); ++part) {
    if (!problem.is_sealed[part]) continue;
    result.push_back(-parts.volumes[part] /
                     (slowest_inertia(parts.bounds[part], form) + 2 * form.shear));
  }
  return result;
}

std::vector<double> MeanPressureConstraint::laplacian_shifts(const Problem& problem,
                                                             const Form& form) {
  const ConnectedParts& parts = problem.fluid_parts;
  std::vector<double> shifts;
  shifts.reserve(parts.of_vertex.size());
  for (const int part : parts.of_vertex) {
    shifts.push_back(problem.is_sealed[part] ? 1 / slowest_inertia(parts.bounds[part], form) : 0);
  }
  return shifts;
}

MeanPressureConstraint::MeanPressureConstraint(const Discretization& site)
    : MeanPressureConstraint(site, mean_rows(site.problem)) {}

MeanPressureConstraint::MeanPressureConstraint(const Discretization& site, const HostMatrix& rows)
    : site_(site),
      terms_(rows, site.space.ranks()),
      narrow_terms_(rows, site.space.ranks()),
      mean_rows_(to_device<double>("MeanPressureConstraint::mean_rows", rows)),
      levels_("MeanPressureConstraint::levels", with_entries_of_one(rows.transpose())),
      means_("MeanPressureConstraint::means", rows.rows()) {}

void MeanPressureConstraint::begin_step() {
  const Form form = flow_form(site_.problem.spec.fluid, site_.step.delta());
  if (std::exchange(mass_, form.mass) == form.mass) return;
  const std::vector<double> now = weights(site_.problem, form);
  terms_.set_weights(now);
  narrow_terms_.set_weights(now);
}

void MeanPressureConstraint::remove_means(Span<double> unknowns) const {
  mean_rows_.apply(unknowns, means_);
  site_.space.ranks().sum_each(means_);
  levels_.add(-1, means_, unknowns);
}

}  // namespace thetafsi
