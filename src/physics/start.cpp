#include "physics/start.hpp"

#include <algorithm>

namespace thetafsi {
namespace {

using Samples = std::vector<double>;

double largest(const Samples& values) {
  double result = 0;
  for (const double value : values) result = std::max(result, std::abs(value));
  return result;
}

/// `reference` gives the scale where both are near zero.
bool differ(Samples a, const Samples& b, double reference, double tolerance = 1e-9) {
  const double scale = std::max({largest(a), largest(b), reference});
  for (std::size_t k = 0; k < a.size(); ++k) a[k] -= b[k];
  return largest(a) > tolerance * scale;
}

/// By a one-sided difference of second order, since the data need not exist before t = 0.
Samples rate_at_start(const VectorValue& value, int dim, double size,
                      const std::vector<Point>& points) {
  const double h = 1e-3 * size;
  Samples rate = sample(value, dim, 0, points);
  const Samples one = sample(value, dim, h, points);
  const Samples two = sample(value, dim, 2 * h, points);
  for (std::size_t k = 0; k < rate.size(); ++k)
    rate[k] = (4 * one[k] - 3 * rate[k] - two[k]) / (2 * h);
  return rate;
}

bool breaks_motion(const Problem& problem, Side side, int index) {
  const BoundarySpec& boundary = problem.spec.boundaries[index];
  const std::vector<Point> points =
      problem.domain.regions[side].points_of(problem.conditions[side].prescribed_nodes[index]);
  const int dim = problem.domain.dim();
  const double size = problem.spec.time.step;
  const VectorValue& value = boundary.value.components;
  const Samples data = sample(value, dim, 0, points);
  const double soon = largest(sample(value, dim, std::min(size, problem.spec.time.end), points));
  const Samples velocity = sample(problem.body(side).initial_velocity.components, dim, 0, points);
  if (boundary.type == BoundaryType::velocity) return differ(data, velocity, soon);
  return differ(data, sample(problem.spec.solid.initial_displacement.components, dim, 0, points),
                soon) ||
         differ(rate_at_start(value, dim, size, points), velocity, soon / size, 1e-4);
}

}  // namespace

std::string broken_start(const Problem& problem, const Fluid& fluid) {
  for (const Side side : both_sides) {
    for (int index = 0; index < length(problem.spec.boundaries); ++index) {
      if (breaks_motion(problem, side, index)) {
        return "the initial state differs from the motion that " +
               problem.spec.boundaries[index].value.origin + " prescribes";
      }
    }
  }
  const Domain& domain = problem.domain;
  const std::vector<Point> interface = domain.regions.fluid.points_of(domain.interface_nodes.fluid);
  const auto on_interface = [&](Side side) {
    return sample(problem.body(side).initial_velocity.components, domain.dim(), 0, interface);
  };
  if (differ(on_interface(Side::fluid), on_interface(Side::solid),
             largest(download(fluid.velocity())))) {
    return "the initial velocities of fluid and solid differ on the interface";
  }
  return fluid.starts_with_right_divergence() ? "" : "the initial velocity has a divergence";
}

}  // namespace thetafsi
