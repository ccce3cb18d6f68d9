#include "fem/strained_cell.hpp"

#include <Eigen/LU>

#include "kernels/element/point_rule.hpp"

namespace thetafsi {
namespace {

/// The shape functions' gradients on the unit simplex.
NodeVectors unit_gradients(int dim, const Barycentric& at) {
  Corners unit{};
  for (int a = 1; a <= dim; ++a) unit[a][a - 1] = 1;
  return NodeVectors::Map(shape_gradients(dim, cell_geometry(dim, unit), at).front().data());
}

NodeVectors values_on(const Region& wall, int cell, const std::vector<double>& field) {
  NodeVectors values = NodeVectors::Zero();
  for (int n = 0; !field.empty() && n < simplex::nodes(wall.dim); ++n) {
    for (int i = 0; i < wall.dim; ++i) values(i, n) = field[wall.dim * wall.nodes_of(cell)[n] + i];
  }
  return values;
}

void set_strain(const NodeVectors& displacement, const NodeVectors* prestrain, bool is_small,
                StrainedCell::AtPoint& point) {
  Eigen::Matrix3d gradient = displacement.lazyProduct(point.gradients.transpose());
  point.prestretch.setIdentity();
  if (prestrain != nullptr) {
    const Eigen::Matrix3d slope = prestrain->lazyProduct(point.gradients.transpose());
    const Eigen::Matrix3d strain = (slope + slope.transpose()) / 2;
    if (!is_small) point.prestretch = (Eigen::Matrix3d::Identity() - strain).inverse();
    gradient = (gradient + strain) * point.prestretch;
  }
  Eigen::Matrix3d::Map(point.gradient.front().data()) = gradient.transpose();
}

void set_tension(StrainedCell& cell) {
  double weight = 0;
  double mean = 0;
  cell.dilatation_slope.setZero();
  cell.dilatation_stiffness = 0;
  for (StrainedCell::AtPoint& point : cell.points) {
    point.tension = point.given->moduli.excess_bulk();
    if (point.tension == 0) continue;
    const double share = point.tension * point.volume / point.prestretch.determinant();
    Tensor slope{};
    mean += share * point.material.dilatation(point.gradient, slope);
    cell.dilatation_slope +=
        (share * as_matrix(slope) * point.prestretch).lazyProduct(point.gradients);
    weight += share;
  }
  if (weight == 0) return;
  const BulkResponse<double> response = cell.points.front().material.bulk_response(mean / weight);
  cell.dilatation_slope /= weight;
  cell.dilatation_stiffness = weight * response.stiffness;
  for (StrainedCell::AtPoint& point : cell.points) point.tension *= response.pressure;
}

void visit_strained_cells(const Region& wall, const CellBlock& block, const WallState& state,
                          const std::function<bool(int)>& is_wanted,
                          const std::function<void(const StrainedCell&)>& task) {
  const std::vector<RulePoint> rule = point_rule(wall.dim);
  std::vector<NodeVectors> slopes;
  slopes.reserve(rule.size());
  for (const RulePoint& point : rule) slopes.push_back(unit_gradients(wall.dim, point.coordinates));
  const bool is_small = Material{block.law, {}}.is_linear();

  StrainedCell cell;
  cell.points.resize(rule.size());
  for (int k = 0; k < length(block.cells); ++k) {
    cell.index = block.cells[k];
    if (!is_wanted(cell.index)) continue;
    const NodeVectors places = NodeVectors::Map(wall.node_points(cell.index).front().data());
    const NodeVectors displacement = values_on(wall, cell.index, state.displacement);
    const NodeVectors prestrain = values_on(wall, cell.index, state.prestrain);
    const bool is_curved = wall.is_curved(cell.index);
    Eigen::Matrix3d inverse;
    double volume = 0;
    for (int q = 0; q < length(rule); ++q) {
      if (q == 0 || is_curved) {
        Eigen::Matrix3d tangents = slopes[q].lazyProduct(places.transpose());
        if (wall.dim == 2) tangents(2, 2) = 1;
        inverse = tangents.inverse();
        volume = tangents.determinant() / (wall.dim == 2 ? 2 : 6);
      }
      StrainedCell::AtPoint& point = cell.points[q];
      point.volume = rule[q].weight * volume;
      point.gradients = inverse.lazyProduct(slopes[q]);
      point.given = &block.at(k, q);
      point.material = {block.law, point.given->moduli.pointwise()};
      set_strain(displacement, state.prestrain.empty() ? nullptr : &prestrain, is_small, point);
    }
    set_tension(cell);
    for (int q = 0; q < length(rule) && !state.foresight.empty(); ++q)
      cell.points[q].tension += state.foresight[cell.index * rule.size() + q];
    task(cell);
  }
}

}  // namespace

void for_each_strained_cell(const Region& wall, const CellBlock& block, const WallState& state,
                            const std::function<void(const StrainedCell&)>& task) {
  visit_strained_cells(
      wall, block, state, [](int /*cell*/) { return true; }, task);
}

void for_each_strained_cell(const Region& wall, const CellBlock& block, const WallState& state,
                            const CellShare& share,
                            const std::function<void(const StrainedCell&)>& task) {
  std::vector<bool> is_in_share(wall.cell_count());
  for (const int cell : share.cells) is_in_share[cell] = true;
  visit_strained_cells(
      wall, block, state, [&](int cell) -> bool { return is_in_share[cell]; }, task);
}

}  // namespace thetafsi
