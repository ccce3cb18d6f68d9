#include "boundary/backflow_stabilization.hpp"

#include <numeric>

#include "kernels/boundary/inflow.hpp"
#include "kernels/element/point_rule.hpp"

namespace thetafsi {
namespace {

std::vector<int> open_faces(const Problem& problem) {
  std::vector<int> faces;
  for (int k = 0; k < length(problem.domain.regions.fluid.faces); ++k) {
    const BoundarySpec* boundary = problem.boundary_at(Side::fluid, k);
    if (boundary != nullptr && boundary->is_open()) faces.push_back(k);
  }
  return faces;
}

}  // namespace

BackflowStabilization::BackflowStabilization(const Discretization& site)
    : site_(site),
      flow_(site, open_faces(site.problem)),
      forces_("BackflowStabilization::forces", flow_.velocity.size()),
      jacobians_("BackflowStabilization::jacobians",
                 std::size_t{1} * site.region.dim * forces_.size()),
      unused_jacobians_("BackflowStabilization::unused_jacobians", jacobians_.size()),
      changes_("BackflowStabilization::changes", forces_.size()) {
  const Problem& problem = site.problem;
  std::vector<double> weights;
  for (const int face : open_faces(problem)) {
    weights.insert(
        weights.end(), point_rule_size(site.region.dim - 1),
        problem.boundary_at(Side::fluid, face)->backflow * problem.spec.fluid.density / 2);
  }
  std::vector<int> points(weights.size());
  std::iota(points.begin(), points.end(), 0);
  weights_ = {"BackflowStabilization::weights", weights};
  points_ = {"BackflowStabilization::points", points, site.region.dim};
}

void BackflowStabilization::compute_forces(Input<double> x, Span<float> jacobians) const {
  flow_.sample(site_, x);
  inflow_resistance(site_.region.dim, weights_, flow_.faces.areas(), flow_.convective_velocity,
                    flow_.velocity, forces_, jacobians);
}

void BackflowStabilization::evaluate(Input<double> x, Span<double> y) const {
  compute_forces(x, unused_jacobians_);
  flow_.faces.add_tested(1, forces_, y);
}

void BackflowStabilization::linearize(Input<double> x, Span<double> y) {
  compute_forces(x, jacobians_);
  flow_.faces.add_tested(1, forces_, y);
}

void BackflowStabilization::apply_jacobian(Input<float> v, Span<float> y) const {
  flow_.faces.interpolate(v, changes_);
  transform_nodes(points_, jacobians_, changes_);
  flow_.faces.add_tested(1, changes_, y);
}

void BackflowStabilization::finish_step(Input<double> x, EnergyBalance& balance) {
  compute_forces(x, unused_jacobians_);
  balance.dissipation += site_.step.size * Space::share_of_dot(flow_.velocity, forces_);
}

}  // namespace thetafsi
