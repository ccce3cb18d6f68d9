#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "kernels/element/simplex.hpp"

namespace thetafsi {

struct RulePoint {
  std::array<double, 4> coordinates;
  double weight;
};

THETAFSI_INLINE constexpr int point_rule_size(int dim) {
  return dim == 1 ? 3 : (dim == 2 ? 7 : 14);
}

/// The P2 shape function of a simplex's node.
inline double shape_value(int dim, int node, const std::array<double, 4>& at) {
  if (node <= dim) return at[node] * (2 * at[node] - 1);
  return 4 * at[simplex::edge_start(node - dim - 1)] * at[simplex::edge_end(node - dim - 1)];
}

/// The kernels' quadrature: Gauss's rule on a line, Radon's on a triangle and Walkington's on a
/// tetrahedron. All are exact to degree 5, and have positive weights that add up to 1.
inline std::vector<RulePoint> point_rule(int dim) {
  std::vector<RulePoint> rule;
  const auto towards_vertices = [&](double others, double weight) {
    for (int a = 0; a <= dim; ++a) {
      rule.push_back({{others, others, dim > 1 ? others : 0, dim > 2 ? others : 0}, weight});
      rule.back().coordinates[a] = 1 - dim * others;
    }
  };
  if (dim == 1) {
    rule.push_back({{0.5, 0.5, 0, 0}, 4.0 / 9});
    towards_vertices((1 - std::sqrt(0.6)) / 2, 5.0 / 18);
    return rule;
  }
  if (dim == 2) {
    const double root = std::sqrt(15.0);
    rule.push_back({{1.0 / 3, 1.0 / 3, 1.0 / 3, 0}, 0.225});
    towards_vertices((6 - root) / 21, (155 - root) / 1200);
    towards_vertices((6 + root) / 21, (155 + root) / 1200);
    return rule;
  }
  towards_vertices(0.31088591926330061, 0.11268792571801585);
  towards_vertices(0.092735250310891226, 0.073493043116361950);
  constexpr double off_edge = 0.045503704125649649;
  for (int a = 0; a < 4; ++a) {
    for (int b = 0; b < a; ++b) {
      rule.push_back({{off_edge, off_edge, off_edge, off_edge}, 0.042546020777081466});
      rule.back().coordinates[a] = rule.back().coordinates[b] = 0.5 - off_edge;
    }
  }
  return rule;
}

}  // namespace thetafsi
