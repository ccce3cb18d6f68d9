#pragma once

#include <map>

#include "problem/conditions.hpp"

namespace thetafsi {

/// What the faces around a node ask of it. Holding still wins over a prescribed motion, and that
/// over sliding.
struct NodeRule {
  /// Returns false if the normal shows the surface to be curved.
  bool add_plane(const Point& normal);
  /// Vectors of about one direction add up, each with its length as its weight.
  void add_rough_plane(const Point& vector);

  bool still = false;
  int prescribed_by = -1;
  std::vector<Point> normals;
  /// Of planes that are only nearly flat. Each yields to an earlier one of about its direction.
  std::vector<Point> rough_normals;
};

using NodeRules = std::map<int, NodeRule>;

/// Sets all of `conditions` that is about nodes.
void lay_rules(int dim, const NodeRules& rules, Conditions& conditions);

}  // namespace thetafsi
