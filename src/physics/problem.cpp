#include "physics/problem.hpp"

#include <numeric>

#include "case/errors.hpp"
#include "mesh/integrals.hpp"
#include "physics/sampled_value.hpp"

namespace thetafsi {
namespace {

/// Interpolation alone may leave this share of the flow through a sealed fluid unbalanced.
constexpr double tolerated_imbalance = 0.01;
/// The balance is checked at every step, unless that would take more than a few seconds.
constexpr int most_balance_samples = 20'000;
constexpr int most_sampled_faces = 20'000'000;

void require_components(const VectorSpec& vector, int dim) {
  for (const Value& component : vector.components) component.require_dimension(dim);
  if (vector.components.empty() || length(vector.components) == dim) return;
  throw input_error("{}: has {} components, but the mesh is {}D", vector.origin,
                    vector.components.size(), dim);
}

std::optional<Groups> region_of(const BodySpec& body) {
  return body.present ? std::optional(body.region) : std::nullopt;
}

void require_balanced_flow(const Problem& problem) {
  const Region& fluid = problem.domain.regions.fluid;
  const TimeSpec& time = problem.spec.time;
  std::vector<int> faces(fluid.faces.size());
  std::iota(faces.begin(), faces.end(), 0);
  SparseRow outflow = flux_row(fluid, faces);
  double largest_net = 0;
  double when = 0;
  double largest_gross = 0;
  const int samples =
      std::min({time.step_count(), most_balance_samples, 1 + most_sampled_faces / length(faces)});
  for (int sample = 1; sample <= samples; ++sample) {
    const double t = time.end * sample / samples;
    double net = 0;
    double gross = 0;
    for (int index = 0; index < length(problem.spec.boundaries); ++index) {
      const std::vector<int>& nodes = problem.conditions.fluid.prescribed_nodes[index];
      const std::vector<double> velocity = problem.prescribed(Side::fluid, index, t);
      for (int k = 0; k < length(nodes); ++k) {
        Point u{};
        Point area{};
        for (int i = 0; i < fluid.dim; ++i) {
          u[i] = velocity[fluid.dim * k + i];
          area[i] = outflow[fluid.dim * nodes[k] + i];
        }
        net += dot(u, area);
        gross += norm(u) * norm(area) / 2;  // What flows in is counted again as it leaves.
      }
    }
    largest_gross = std::max(largest_gross, gross);
    if (std::abs(net) > std::abs(largest_net)) std::tie(largest_net, when) = std::pair(net, t);
  }
  if (std::abs(largest_net) <= tolerated_imbalance * largest_gross) return;
  throw input_error(
      "the fluid has rigid walls and no open boundary, but its net inflow is {:.3g} at t = {:g}; "
      "balance the flow, or give an outlet a pressure",
      -largest_net, when);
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
    if (spec.boundaries[index].type != BoundaryType::flow_rate) continue;
    problem.inlets.try_emplace(index, spec, problem.domain.regions.fluid, problem.conditions.fluid,
                               index);
  }
  if (problem.is_sealed()) require_balanced_flow(problem);
}

}  // namespace

Problem::Problem(CaseSpec case_spec, Mesh case_mesh)
    : spec(std::move(case_spec)),
      mesh(std::move(case_mesh)),
      domain(mesh, region_of(spec.fluid), region_of(spec.solid)),
      conditions(lay_conditions(mesh, domain, spec.boundaries)),
      notes(spec.notes) {
  notes.insert(notes.end(), mesh.notes.begin(), mesh.notes.end());
  for (const Side side : both_sides) {
    require_components(spec.body(side).body_force, mesh.dim);
    require_components(spec.body(side).initial_velocity, mesh.dim);
  }
  require_components(spec.solid.initial_displacement, mesh.dim);
  for (const BoundarySpec& boundary : spec.boundaries) {
    if (boundary.has_vector_value()) {
      require_components(boundary.value, mesh.dim);
    } else if (!boundary.value.components.empty()) {
      boundary.value.components.front().require_dimension(mesh.dim);
    }
  }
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

bool Problem::is_sealed() const {
  return domain.regions.solid.empty() &&
         std::none_of(spec.boundaries.begin(), spec.boundaries.end(),
                      [](const BoundarySpec& boundary) { return boundary.is_open(); });
}

}  // namespace thetafsi
