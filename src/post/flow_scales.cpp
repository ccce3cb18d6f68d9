#include "post/flow_scales.hpp"

#include <fmt/format.h>

#include "mesh/integrals.hpp"
#include "post/openings.hpp"
#include "post/shear_resolution.hpp"
#include "post/wall_spacing.hpp"

namespace thetafsi {
namespace {

/// Enough for the harmonics of a heartbeat, and few enough for `check` to stay quick.
constexpr int fewest_samples = 500;
constexpr int most_samples = 4000;

/// Of a flow's peak. A smaller ripple changes the shear stress by a few percent at most.
constexpr double negligible_ripple = 0.003;

/// In thicknesses of the oscillating layer. At this spacing, the study "shear" finds about the
/// tolerated error.
constexpr double widest_spacing = 2;

/// The area over the length of the rim along the wall, as a pipe's diameter or a channel's width.
double hydraulic_diameter(const Problem& problem, int boundary, double area) {
  const Region& fluid = problem.domain.regions.fluid;
  const int dim = fluid.dim;
  const Conditions& conditions = problem.conditions.fluid;
  const std::set<int> around = conditions.nodes_around(boundary, fluid, problem.spec.boundaries);
  double rim = 0;
  for (const int index : conditions.faces_of(boundary)) {
    const auto& nodes = fluid.faces[index].nodes;
    for (int a = 0; a < dim; ++a) {
      if (around.count(nodes[dim == 2 ? a : dim + a]) == 0) continue;
      const Point& middle = fluid.points[nodes[dim == 2 ? a : dim + a]];
      rim += dim == 2 ? 1
                      : norm(fluid.points[nodes[simplex::edge_start(a)]] - middle) +
                            norm(fluid.points[nodes[simplex::edge_end(a)]] - middle);
    }
  }
  return rim > 0 ? 2 * (dim - 1) * area / rim : 0;
}

double period_of(const BoundarySpec& boundary) {
  double period = boundary.period;
  for (const Value& part : boundary.value.components) {
    if (period == 0 && part.table() != nullptr) period = part.table()->period;
  }
  return period;
}

struct SignalSizes {
  double peak = 0;
  double mean = 0;
  double frequency = 0;
};

/// A sine with any offset has q'' = -omega^2 (q - offset). So a fit of that gives its frequency
/// from any part of a period, and none for a ramp.
SignalSizes sizes_over(double duration, double step, double least_ripple,
                       const std::function<double(double)>& signal) {
  const int count =
      static_cast<int>(std::clamp<double>(duration / step, fewest_samples, most_samples));
  const double spacing = std::min(duration / count, step);
  Eigen::ArrayXd values(count);
  for (int k = 0; k < count; ++k) values[k] = signal((k + 0.5) * spacing);
  SignalSizes sizes{values.abs().maxCoeff(), std::abs(values.mean())};
  const Eigen::ArrayXd inner = values.segment(1, count - 2);
  const Eigen::ArrayXd ripple = inner - inner.mean();
  const Eigen::ArrayXd curvature = values.head(count - 2) - 2 * inner + values.tail(count - 2);
  if (const double variance = ripple.square().mean();
      std::sqrt(variance) > least_ripple * sizes.peak) {
    sizes.frequency = std::sqrt(std::max(0.0, -(curvature * ripple).mean()) / variance) / spacing;
  }
  return sizes;
}

/// The spacing across the wall that half of the wall's area stays below.
double median_spacing(const Region& fluid, const WallSurface& wall) {
  std::vector<std::pair<double, double>> spacings;
  double area = 0;
  for (const LimitingEdge& limit : limiting_edges(fluid, wall)) {
    spacings.emplace_back(limit.spacing, wall.vertex_areas()[spacings.size()]);
    area += spacings.back().second;
  }
  std::sort(spacings.begin(), spacings.end());
  auto median = spacings.begin();
  for (double below = median->second; below < area / 2; below += median->second) ++median;
  return median->first;
}

}  // namespace

std::vector<FlowScales> flow_scales(const Problem& problem) {
  const Region& fluid = problem.domain.regions.fluid;
  const double viscosity = problem.spec.fluid.viscosity / problem.spec.fluid.density;
  std::vector<FlowScales> result;
  for (int index = 0; index < length(problem.spec.boundaries); ++index) {
    const BoundarySpec& boundary = problem.spec.boundaries[index];
    const std::vector<int> faces = problem.conditions.fluid.faces_of(index);
    const auto signal = faces.empty() ? nullptr : given_signal(problem, index, faces);
    if (!signal) continue;
    const double period = period_of(boundary);
    SignalSizes sizes;
    try {
      // A pressure's level drives nothing, so even a small ripple on it counts.
      const double least_ripple = boundary.is_open() ? 1e-9 : negligible_ripple;
      const TimeSpec& time = problem.spec.time;
      sizes = period > 0 ? sizes_over(period, period, least_ripple, signal)
                         : sizes_over(time.end, time.step, least_ripple, signal);
    } catch (const Error&) {
      continue;  // A value that is not finite at a sample may be so at every step.
    }
    const double area = area_of(fluid, faces);
    const double diameter = hydraulic_diameter(problem, index, area);
    const double per_flow = boundary.is_open() ? 0 : diameter / (area * viscosity);
    const double beat = period > 0 && sizes.frequency > 0 ? 2 * pi / period : sizes.frequency;
    const FlowScales scales{index,
                            diameter,
                            per_flow * sizes.peak,
                            per_flow * sizes.mean,
                            diameter / 2 * std::sqrt(beat / viscosity),
                            sizes.frequency};
    if (scales.peak_reynolds + scales.womersley > 0) result.push_back(scales);
  }
  return result;
}

std::vector<std::string> wall_mesh_warnings(const Problem& problem,
                                            const std::vector<FlowScales>& scales) {
  const Region& fluid = problem.domain.regions.fluid;
  const WallSurface wall(problem);
  std::vector<std::string> warnings;
  if (wall.faces().empty()) return warnings;
  double frequency = 0;
  for (const FlowScales& each : scales) frequency = std::max(frequency, each.frequency);
  if (frequency > 0) {
    const FluidSpec& spec = problem.spec.fluid;
    const double layer = std::sqrt(2 * spec.viscosity / (spec.density * frequency));
    if (const double spacing = median_spacing(fluid, wall); spacing > widest_spacing * layer) {
      warnings.push_back(
          fmt::format("the wall shear stress is unlikely to be resolved: the flow's oscillating "
                      "layer is {:.2g} thick, and the cells that hold it about {:.2g}; give the "
                      "mesh boundary layers that start below {:.2g} and reach a depth of {:.2g}",
                      layer, spacing, layer / 2, 2 * layer));
    }
  }
  if (const double error = faceting_error(fluid, wall); error > tolerated_shear_error) {
    warnings.push_back(ShearQuality{0, 0, error}.note());
  }
  return warnings;
}

}  // namespace thetafsi
