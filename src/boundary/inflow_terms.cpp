#include "boundary/inflow_terms.hpp"

#include <numeric>

#include "kernels/algebra/vector.hpp"
#include "kernels/boundary/inflow.hpp"
#include "kernels/element/point_rule.hpp"
#include "mesh/cell_tables.hpp"

namespace thetafsi {
namespace {

std::vector<int> crossed_faces(const Problem& problem) {
  std::vector<int> faces;
  for (int k = 0; k < length(problem.domain.regions.fluid.faces); ++k) {
    // Stokes flow is carried by the mesh's velocity alone, which the interface has too.
    const BoundarySpec* boundary = problem.boundary_at(Side::fluid, k);
    if (boundary == nullptr ? !problem.spec.fluid.convects() : !boundary->holds_still()) {
      faces.push_back(k);
    }
  }
  return faces;
}

std::vector<int> backflow_faces(const Problem& problem) {
  std::vector<int> faces;
  for (const int k : crossed_faces(problem)) {
    const BoundarySpec* boundary = problem.boundary_at(Side::fluid, k);
    if (problem.spec.fluid.convects() && boundary->is_open()) faces.push_back(k);
  }
  return faces;
}

}  // namespace

InflowTerms::Faces::Faces(const Region& region, const std::vector<int>& indices)
    : rule(face_table_of(region, indices)),
      carrier("InflowTerms::carrier", rule.value_count()),
      velocity("InflowTerms::velocity", rule.value_count()) {}

void InflowTerms::Faces::sample(Input<double> a, Input<double> u) const {
  rule.interpolate(a, carrier);
  rule.interpolate(u, velocity);
}

InflowTerms::InflowTerms(const Problem& problem)
    : density_(problem.spec.fluid.density),
      crossed_(problem.domain.regions.fluid, crossed_faces(problem)),
      open_(problem.domain.regions.fluid, backflow_faces(problem)),
      forces_("InflowTerms::forces", open_.rule.value_count()),
      derivatives_("InflowTerms::derivatives", std::size_t{1} * open_.rule.dim() * forces_.size()),
      changes_("InflowTerms::changes", forces_.size()) {
  std::vector<double> weights;
  for (const int face : backflow_faces(problem)) {
    weights.insert(weights.end(), point_rule_size(open_.rule.dim() - 1),
                   problem.boundary_at(Side::fluid, face)->backflow * density_ / 2);
  }
  std::vector<int> points(weights.size());
  std::iota(points.begin(), points.end(), 0);
  weights_ = {"InflowTerms::weights", weights};
  points_ = {"InflowTerms::points", points};
}

void InflowTerms::move(Input<double> positions) const {
  crossed_.rule.move(positions);
  open_.rule.move(positions);
}

void InflowTerms::add(Input<double> carrier, Input<double> u, Span<double> y) const {
  open_.sample(carrier, u);
  inflow_resistance(open_.rule.dim(), weights_, open_.rule.areas(), open_.carrier, open_.velocity,
                    forces_, derivatives_);
  open_.rule.add_tested(1, forces_, y);
}

void InflowTerms::add_derivative(Input<float> v, Span<float> y) const {
  open_.rule.interpolate(v, changes_);
  transform_nodes(open_.rule.dim(), points_, derivatives_, changes_);
  open_.rule.add_tested(1, changes_, y);
}

double InflowTerms::dissipation() const {
  return dot(forces_, open_.velocity);
}

double InflowTerms::outflow(Input<double> carrier, Input<double> u) const {
  crossed_.sample(carrier, u);
  return density_ / 2 *
         carried_square(crossed_.rule.dim(), crossed_.rule.areas(), crossed_.carrier,
                        crossed_.velocity);
}

}  // namespace thetafsi
