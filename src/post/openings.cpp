#include "post/openings.hpp"

#include <fmt/ranges.h>

#include <numeric>

#include "mesh/integrals.hpp"
#include "problem/sampled_value.hpp"

namespace thetafsi {
namespace {

std::optional<Opening::Kind> kind_of_opening(const BoundarySpec& boundary) {
  if (boundary.is_outlet()) return Opening::Kind::circuit;
  if (boundary.is_open()) return Opening::Kind::pressure;
  const bool moves =
      boundary.restraint() == Restraint::velocity && !is_zero(boundary.value.components);
  if (moves || boundary.restraint() == Restraint::flow_rate) return Opening::Kind::flow;
  return std::nullopt;
}

}  // namespace

std::vector<Opening> openings_of(const Problem& problem) {
  const Region& fluid = problem.domain.regions.fluid;
  std::vector<Opening> openings;
  for (int index = 0; index < length(problem.spec.boundaries); ++index) {
    const BoundarySpec& boundary = problem.spec.boundaries[index];
    const std::vector<int> faces = problem.conditions.fluid.faces_of(index);
    const auto kind = kind_of_opening(boundary);
    if (faces.empty() || !kind) continue;
    const double area = area_of(fluid, faces);
    openings.push_back({index, *kind, label_of(boundary.faces), faces, area});
  }
  return openings;
}

std::string label_of(const FaceSelection& faces) {
  if (faces.where) return "where " + faces.where->expression();
  std::vector<std::string> names;
  for (const auto& name : faces.on.names) {
    names.push_back(std::visit([](const auto& value) { return fmt::format("{}", value); }, name));
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

std::function<double(double)> given_signal(const Problem& problem, int boundary,
                                           const std::vector<int>& faces) {
  const Region& fluid = problem.domain.regions.fluid;
  const BoundarySpec& spec = problem.spec.boundaries[boundary];
  const VectorValue& value = spec.value.components;
  if (value.empty() || spec.is_outlet()) return {};
  const Region::Face& first = fluid.faces[faces.front()];
  if (!spec.type->has_vector_value)
    return [&value, place = fluid.centre(first)](double t) { return value.front().at(t, place); };
  if (spec.is_open()) {
    return [&value, &fluid, &first](double t) {
      const std::vector<double> traction = sample(value, fluid.dim, t, {fluid.centre(first)});
      const Point area = fluid.area_vector(first);
      return -std::inner_product(traction.begin(), traction.end(), area.begin(), 0.0) / norm(area);
    };
  }
  SparseRow outflow = flux_row(fluid, faces);
  std::vector<double> weights;
  for (const int node : problem.conditions.fluid.prescribed_nodes[boundary]) {
    for (int i = 0; i < fluid.dim; ++i) weights.push_back(-outflow[fluid.dim * node + i]);
  }
  return [&problem, boundary, weights](double t) {
    const std::vector<double> velocity = problem.prescribed(Side::fluid, boundary, t);
    return std::inner_product(weights.begin(), weights.end(), velocity.begin(), 0.0);
  };
}

}  // namespace thetafsi
