#include "boundary/follower_pressure.hpp"

#include <utility>

#include "fem/strained_cell.hpp"
#include "kernels/element/point_rule.hpp"

namespace thetafsi {
namespace {

/// Between the components of a face's nodes.
using FaceMatrix = Eigen::Matrix<double, 18, 18>;

/// The area vector is linear in each coordinate of each node, so a difference is its derivative.
FaceMatrix pressure_stiffness(int dim, const NodePoints& nodes, const Value& pressure, double t) {
  const int count = simplex::nodes(dim - 1);
  const double step = norm(nodes[1] - nodes[0]);
  FaceMatrix matrix = FaceMatrix::Zero();
  for (const auto& [at, weight] : point_rule(dim - 1)) {
    const double factor = weight * pressure.at(t, curved_point_at(dim - 1, nodes, at)) / step;
    const auto shapes = shape_values(dim - 1, at);
    const Point area = area_vector(dim, tangent_simplex(dim - 1, nodes, at));
    for (int column = 0; column < dim * count; ++column) {
      NodePoints moved = nodes;
      moved[column / dim][column % dim] += step;
      const Point change = area_vector(dim, tangent_simplex(dim - 1, moved, at)) - area;
      for (int row = 0; row < dim * count; ++row)
        matrix(row, column) += factor * shapes[row / dim] * change[row % dim];
    }
  }
  return matrix;
}

}  // namespace

FollowerPressure::FollowerPressure(const Discretization& site, const std::vector<int>& faces,
                                   const Value& pressure)
    : site_(site),
      faces_(faces),
      pressure_(pressure),
      load_(site.region, faces, MovedLoad::Kind::pressure, VectorValue(site.region.dim, pressure)),
      positions_("FollowerPressure::positions", site.space.size()) {
  if (site.problem.wall.is_plain) return;
  linearized_at_ = Array<double>("FollowerPressure::linearized_at", positions_.size());
  pressures_ = Array<double>("FollowerPressure::pressures", load_.faces().value_count());
  changes_ = Array<float>("FollowerPressure::changes", pressures_.size());
}

void FollowerPressure::add_at_start(double factor, Span<double> y) const {
  combine(1, site_.geometry.displacement, 1, site_.geometry.undeformed, positions_);
  load_.add(site_.step.middle(), positions_, factor, y);
}

void FollowerPressure::add_change(Input<double> velocity, double factor, Span<double> y) const {
  add_at_start(-factor, y);
  add(site_.step.delta(), velocity, positions_);
  load_.add(site_.step.middle(), positions_, factor, y);
}

void FollowerPressure::linearize(Input<double> x, Span<double> y) {
  evaluate(x, y);
  if (changes_.empty()) return;
  copy(positions_, linearized_at_);
  // Newton's first step takes the pressure that the wall's stress balances. A much higher one would
  // make the Jacobian indefinite.
  const Step& step = site_.step;
  const bool lags = std::exchange(is_first_linearization_, false);
  if (lags && step.start == 0 && !site_.problem.spec.solid.imaged_pressure) {
    fill(pressures_, 0);
  } else {
    load_.sample(lags ? step.start : step.middle(), pressures_);
  }
}

void FollowerPressure::apply_jacobian(Input<float> v, Span<float> y) const {
  if (changes_.empty()) return;
  load_.faces().turn(linearized_at_, v, pressures_, changes_);
  load_.faces().add_tested<float>(site_.step.delta(), changes_, y);
}

// A uniform pressure makes it symmetric, but for the rim of its faces.
void FollowerPressure::add_load_stiffness(const WallState& state, double rate,
                                          HostMatrix& matrix) const {
  if (changes_.empty()) return;
  const Region& wall = site_.region;
  const int dim = wall.dim;
  const int size = dim * wall.face_node_count();
  for (const int index : faces_) {
    const Region::Face& face = wall.faces[index];
    const auto unknown = [&](int k) { return dim * face.nodes[k / dim] + k % dim; };
    NodePoints nodes = wall.node_points(face);
    for (int k = 0; k < size && !state.displacement.empty(); ++k)
      nodes[k / dim][k % dim] += state.displacement[unknown(k)];
    const FaceMatrix own = pressure_stiffness(dim, nodes, pressure_, state.time);
    for (int row = 0; row < size; ++row) {
      for (int column = 0; column < size; ++column)
        matrix.coeffRef(unknown(row), unknown(column)) +=
            rate * (own(row, column) + own(column, row)) / 2;
    }
  }
}

void FollowerPressure::finish_step(Input<double> x, EnergyBalance& balance) {
  fill(site_.scratch, 0);
  add_change(x, 1, site_.scratch);
  balance.work += site_.step.size * Space::share_of_dot(x, site_.scratch);
}

}  // namespace thetafsi
