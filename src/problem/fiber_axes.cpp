#include "problem/fiber_axes.hpp"

#include <Eigen/Geometry>

#include "core/errors.hpp"
#include "kernels/element/point_rule.hpp"

namespace thetafsi {
namespace {

/// The sine of the angle below which the axial direction counts as radial.
constexpr double least_tangential_share = 1e-3;

Eigen::Vector3d direction_at(const VectorSpec& direction, const Point& point) {
  Eigen::Vector3d result = Eigen::Vector3d::Zero();
  for (int i = 0; i < length(direction.components); ++i)
    result[i] = before_the_run([&] { return direction.components[i].at(0, point); });
  return result.normalized();
}

}  // namespace

// A wall without a lining takes all faces that are free to move.
const WallDirections& FiberAxes::found() {
  if (found_) return *found_;
  std::vector<int> free;
  std::vector<int> mirrors;
  for (int face = 0; face < length(wall_.faces); ++face) {
    const int index = conditions_.boundary_of_face[face];
    if (index < 0 || spec_.boundaries[index].is_open()) free.push_back(face);
    if (index >= 0 && spec_.boundaries[index].restraint() == Restraint::plane)
      mirrors.push_back(face);
  }
  return found_.emplace(wall_, lining_.empty() ? free : lining_, mirrors, spec_.fluid.present);
}

Eigen::Matrix3d FiberAxes::at(const MaterialSpec& material, int cell, const Barycentric& where) {
  const Point point = curved_point_at(wall_.dim, wall_.node_points(cell), where);
  const Eigen::Vector3d radial = material.radial_direction.components.empty()
                                     ? found().radial(cell, where)
                                     : direction_at(material.radial_direction, point);
  if (radial.isZero()) return Eigen::Matrix3d::Zero();
  const Eigen::Vector3d around = radial.cross(material.axial_direction.components.empty()
                                                  ? found().axial(cell, where, radial)
                                                  : direction_at(material.axial_direction, point));
  if (!(around.norm() > least_tangential_share)) return Eigen::Matrix3d::Zero();
  Eigen::Matrix3d axes;
  axes << around.normalized(), around.normalized().cross(radial), radial;
  return axes;
}

void FiberAxes::orient(const MaterialSpec& material, CellBlock& block) {
  for (const VectorSpec* direction : {&material.axial_direction, &material.radial_direction}) {
    for (const Value& component : direction->components) component.require_dimension(wall_.dim);
    if (wall_.dim == 3 && direction->components.size() == 2)
      throw input_error("{}: has 2 components, but the mesh is 3D", direction->origin);
  }
  const std::vector<RulePoint> rule = point_rule(wall_.dim);
  if (block.points.size() == 1)
    block.points = std::vector(block.cells.size() * rule.size(), block.points.front());
  auto point = block.points.begin();
  for (const int cell : block.cells) {
    for (const RulePoint& where : rule) {
      const Eigen::Matrix3d axes = at(material, cell, where.coordinates);
      if (axes.isZero()) {
        const std::string& origin = material.axial_direction.components.empty()
                                        ? material.radial_direction.origin
                                        : material.axial_direction.origin;
        throw input_error(
            "{}: the fibres have no direction at {}; give an axial_direction along the wall there, "
            "and a radial_direction across it",
            origin.empty() ? spec_.solid.region.origin : origin,
            describe(point_at(wall_.corners(cell), where.coordinates), wall_.dim));
      }
      for (auto& fiber : (point++)->moduli.fibers)
        Eigen::Vector3d::Map(fiber.data()) = axes * Eigen::Vector3d(fiber.data());
    }
  }
}

void FiberAxes::sample(const MaterialSpec& material, const CellBlock& block,
                       std::array<std::vector<double>, 3>& directions) {
  for (std::vector<double>& field : directions) field.resize(3L * wall_.node_count());
  std::vector<bool> is_set(wall_.node_count());
  for (const int cell : block.cells) {
    for (int n = 0; n < simplex::nodes(wall_.dim); ++n) {
      const int node = wall_.nodes_of(cell)[n];
      if (is_set[node]) continue;
      is_set[node] = true;
      const Eigen::Matrix3d axes = at(material, cell, coordinates_of_node(wall_.dim, n));
      for (int k = 0; k < 3; ++k) Eigen::Vector3d::Map(&directions[k][3L * node]) = axes.col(k);
    }
  }
}

}  // namespace thetafsi
