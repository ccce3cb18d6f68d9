#include "time/start.hpp"

#include <algorithm>

#include "kernels/algebra/vector.hpp"

namespace thetafsi {
namespace {

using Samples = std::vector<double>;

double largest(const Samples& values) {
  double result = 0;
  for (const double value : values) result = std::max(result, std::abs(value));
  return result;
}

/// `reference` gives the scale where both are near zero. By default, only rounding error is
/// allowed.
bool differ(Samples a, const Samples& b, double reference, double tolerance = 1e-9) {
  const double scale = std::max({largest(a), largest(b), reference});
  for (std::size_t k = 0; k < a.size(); ++k) a[k] -= b[k];
  return largest(a) > tolerance * scale;
}

bool breaks_motion(const Problem& problem, Side side, int index) {
  const std::vector<Point> points =
      problem.domain.regions[side].points_of(problem.conditions[side].prescribed_nodes[index]);
  const auto data = [&](double t) { return problem.prescribed(side, index, t); };
  const auto initial = [&](const VectorSpec& field) {
    return sample(field.components, problem.domain.dim(), 0, points);
  };
  const double size = problem.spec.time.step;
  const double soon = largest(data(std::min(size, problem.spec.time.end)));
  const Samples velocity = initial(problem.spec.body(side).initial_velocity);
  if (problem.spec.boundaries[index].restraint() != Restraint::displacement) {
    return differ(data(0), velocity, soon);
  }
  // By a one-sided difference of second order, since the data need not exist before t = 0. Its
  // error is about a millionth of the rate, so a ten-thousandth is a real difference.
  const double h = 1e-3 * size;
  Samples rate = data(0);
  const Samples one = data(h);
  const Samples two = data(2 * h);
  for (std::size_t k = 0; k < rate.size(); ++k) {
    rate[k] = (4 * one[k] - 3 * rate[k] - two[k]) / (2 * h);
  }
  return differ(data(0), initial(problem.spec.solid.initial_displacement), soon) ||
         differ(rate, velocity, soon / size, 1e-4);
}

bool starts_without_divergence(const Field& flow) {
  const Space& space = flow.space();
  const Region& region = flow.site().problem.whole().domain.regions.fluid;
  const Span<double> divergence = flow.site().scratch;
  copy(flow.momentum(), divergence);
  fill(space.velocity(divergence), 0);
  space.sharing().sum(divergence);
  // A flux through one cell is about the speed times the cell's size to the power dim - 1.
  const double cell_size = std::pow(region.volume() / region.cell_count(), 1.0 / region.dim);
  const double flux =
      std::sqrt(space.dot(flow.velocity(), flow.velocity())) * std::pow(cell_size, region.dim - 1);
  return std::sqrt(space.dot(divergence, divergence)) <= 1e-10 * flux;
}

}  // namespace

std::string broken_start(const Problem& problem, const Fluid* fluid) {
  for (const Side side : both_sides) {
    for (int index = 0; index < length(problem.spec.boundaries); ++index) {
      if (breaks_motion(problem, side, index)) {
        return "the initial state differs from the motion that " +
               problem.spec.boundaries[index].value.origin + " prescribes";
      }
    }
  }
  if (fluid == nullptr) return "";
  const Domain& domain = problem.domain;
  const std::vector<Point> interface = domain.regions.fluid.points_of(domain.interface_nodes.fluid);
  const auto on_interface = [&](Side side) {
    return sample(problem.spec.body(side).initial_velocity.components, domain.dim(), 0, interface);
  };
  if (differ(on_interface(Side::fluid), on_interface(Side::solid),
             fluid->field().space().ranks().max(largest(download(fluid->velocity()))))) {
    return "the initial velocities of fluid and solid differ on the interface";
  }
  return starts_without_divergence(fluid->field()) ? "" : "the initial velocity has a divergence";
}

}  // namespace thetafsi
