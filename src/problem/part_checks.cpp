#include "problem/part_checks.hpp"

#include <fmt/ranges.h>

#include <numeric>

#include "core/errors.hpp"
#include "mesh/integrals.hpp"

namespace thetafsi {
namespace {

/// Interpolation alone may leave this share of the flow through a sealed part unbalanced.
constexpr double tolerated_imbalance = 0.01;
/// The balance is checked at every step, unless that would take more than a few seconds.
constexpr int most_balance_samples = 20'000;
constexpr int most_sampled_faces = 20'000'000;

struct Throughflow {
  /// Outwards.
  double net = 0;
  double gross = 0;
  double time = 0;
};

/// By part. `outflow` is the flux through all faces.
std::vector<Throughflow> prescribed_flows(const Problem& problem, const ConnectedParts& parts,
                                          SparseRow& outflow, double t) {
  const Region& fluid = problem.domain.regions.fluid;
  std::vector<Throughflow> flows(parts.count(), {0, 0, t});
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
      Throughflow& flow = flows[parts.of_node[nodes[k]]];
      flow.net += dot(u, area);
      flow.gross += norm(u) * norm(area) / 2;  // What flows in is counted again as it leaves.
    }
  }
  return flows;
}

/// Where the flows of a part among several are given.
std::string sources_in(const Problem& problem, const ConnectedParts& parts, int part) {
  if (parts.count() == 1) return "";
  const Region& fluid = problem.domain.regions.fluid;
  std::vector<std::string> sources;
  for (int index = 0; index < length(problem.spec.boundaries); ++index) {
    if (problem.conditions.fluid.prescribed_nodes[index].empty()) continue;
    for (const int face : problem.conditions.fluid.faces_of(index)) {
      if (parts.of_cell[fluid.faces[face].cell] != part) continue;
      const std::string groups = groups_of(problem.mesh, fluid.faces[face]);
      sources.push_back(
          fmt::format("boundary[{}]{}{}", index, groups.empty() ? "" : " on ", groups));
      break;
    }
  }
  return fmt::format(", through {}", fmt::join(sources, " and "));
}

void note_idle_wall_parts(const Problem& problem, std::vector<std::string>& notes) {
  const Region& solid = problem.domain.regions.solid;
  const ConnectedParts parts(solid, Link::face);
  if (parts.count() < 2) return;
  const bool is_coupled = problem.domain.is_coupled();
  std::vector<bool> is_reached(parts.count());
  for (int k = 0; k < length(solid.faces); ++k) {
    if (is_coupled ? solid.faces[k].on_interface : problem.boundary_at(Side::solid, k) != nullptr) {
      is_reached[parts.of_cell[solid.faces[k].cell]] = true;
    }
  }
  const auto first = std::find(is_reached.begin(), is_reached.end(), false);
  if (first == is_reached.end()) return;
  const auto others = std::count(first + 1, is_reached.end(), false);
  notes.push_back(fmt::format(
      "{}: {} {}{}; if it belongs to the rest, mesh them together so that their nodes match",
      problem.spec.solid.region.origin,
      parts.name(static_cast<int>(first - is_reached.begin()), Side::solid, solid.dim),
      is_coupled ? "shares no face with the fluid or the rest of the wall"
                 : "has no boundary condition, and shares no face with the rest of the wall",
      others > 0 ? fmt::format(" (and so for {} more)", others) : ""));
}

}  // namespace

std::vector<bool> find_sealed_parts(const Problem& problem, const ConnectedParts& parts) {
  const Region& fluid = problem.domain.regions.fluid;
  std::vector<bool> is_sealed(parts.count(), true);
  for (int k = 0; k < length(fluid.faces); ++k) {
    if (problem.gives_way(k)) is_sealed[parts.of_cell[fluid.faces[k].cell]] = false;
  }
  return is_sealed;
}

void require_balanced_flows(const Problem& problem) {
  const Region& fluid = problem.domain.regions.fluid;
  const ConnectedParts parts(fluid, Link::face);
  const std::vector<bool> is_sealed = find_sealed_parts(problem, parts);
  if (std::count(is_sealed.begin(), is_sealed.end(), true) == 0) return;
  const TimeSpec& time = problem.spec.time;
  std::vector<int> faces(fluid.faces.size());
  std::iota(faces.begin(), faces.end(), 0);
  SparseRow outflow = flux_row(fluid, faces);
  std::vector<Throughflow> largest(parts.count());
  const int samples =
      std::min({time.step_count(), most_balance_samples, 1 + most_sampled_faces / length(faces)});
  for (int sample = 1; sample <= samples; ++sample) {
    const auto flows = prescribed_flows(problem, parts, outflow, time.end * sample / samples);
    for (int part = 0; part < length(flows); ++part) {
      const double gross = std::max(largest[part].gross, flows[part].gross);
      if (std::abs(flows[part].net) > std::abs(largest[part].net)) largest[part] = flows[part];
      largest[part].gross = gross;
    }
  }
  for (int part = 0; part < length(largest); ++part) {
    const auto [net, gross, when] = largest[part];
    if (!is_sealed[part] || std::abs(net) <= tolerated_imbalance * gross) continue;
    throw input_error(
        "{} has rigid walls and no open boundary, but its net inflow is {:.3g} at t = {:g}{}; "
        "balance the flow, or give an outlet a pressure",
        parts.name(part, Side::fluid, fluid.dim), -net, when, sources_in(problem, parts, part));
  }
}

std::vector<std::string> notes_on_parts(const Problem& problem) {
  std::vector<std::string> notes;
  const std::vector<bool>& is_sealed = problem.is_sealed;
  if (problem.fluid_parts.count() > 1 && problem.has_sealed_part()) {
    const auto first = std::find(is_sealed.begin(), is_sealed.end(), true);
    const auto others = std::count(first + 1, is_sealed.end(), true);
    notes.push_back(fmt::format(
        "{}: {} has rigid walls and no open boundary, so its own mean pressure is set to zero{}",
        problem.spec.fluid.region.origin,
        problem.fluid_parts.name(static_cast<int>(first - is_sealed.begin()), Side::fluid,
                                 problem.domain.dim()),
        others > 0 ? fmt::format(" (and so for {} more)", others) : ""));
  }
  note_idle_wall_parts(problem, notes);
  return notes;
}

}  // namespace thetafsi
