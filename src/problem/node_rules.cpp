#include "problem/node_rules.hpp"

#include <algorithm>

namespace thetafsi {
namespace {

/// Normals whose cosine is above the first are the same; between the two, they show a curve.
constexpr double same_plane_cosine = 1 - 1e-6;
constexpr double corner_cosine = 0.8;

bool are_about_parallel(const Point& a, const Point& b) {
  return std::abs(dot(a, b)) > corner_cosine * norm(a) * norm(b);
}

std::vector<Point> blocked_directions(const NodeRule& rule) {
  std::vector<Point> normals = rule.normals;
  for (const Point& rough : rule.rough_normals) {
    const auto stands_for_it = [&](const Point& known) { return are_about_parallel(known, rough); };
    if (std::none_of(normals.begin(), normals.end(), stands_for_it)) {
      normals.push_back((1 / norm(rough)) * rough);
    }
  }
  return normals;
}

void append_sliding_projector(const std::vector<Point>& normals, NodeProjectors& projectors) {
  std::vector<Point> basis;
  for (Point normal : normals) {
    for (const Point& known : basis) normal = normal - dot(known, normal) * known;
    // Within half a degree of the directions so far, it blocks no new one.
    if (norm(normal) > 1e-2) basis.push_back((1 / norm(normal)) * normal);
  }
  for (int i = 0; i < projectors.dim; ++i) {
    for (int j = 0; j < projectors.dim; ++j) {
      double entry = i == j ? 1 : 0;
      for (const Point& normal : basis) entry -= normal[i] * normal[j];
      projectors.matrices.push_back(length(basis) == projectors.dim ? 0 : entry);
    }
  }
}

}  // namespace

bool NodeRule::add_plane(const Point& normal) {
  for (const Point& known : normals) {
    if (dot(known, normal) > corner_cosine) return dot(known, normal) > same_plane_cosine;
  }
  normals.push_back(normal);
  return true;
}

void NodeRule::add_rough_plane(const Point& vector) {
  for (Point& known : rough_normals) {
    if (dot(known, vector) < 0 || !are_about_parallel(known, vector)) continue;
    known = known + vector;
    return;
  }
  rough_normals.push_back(vector);
}

void lay_rules(int dim, const NodeRules& rules, Conditions& conditions) {
  NodeProjectors& projectors = conditions.projectors;
  projectors.dim = dim;
  std::vector<int> pinned;
  for (const auto& [node, rule] : rules) {
    if (rule.still || rule.prescribed_by >= 0) {
      pinned.push_back(node);
      if (!rule.still) conditions.prescribed_nodes[rule.prescribed_by].push_back(node);
    } else if (const std::vector<Point> normals = blocked_directions(rule); !normals.empty()) {
      projectors.nodes.push_back(node);
      append_sliding_projector(normals, projectors);
      if (!rule.rough_normals.empty()) conditions.nodes_of_sliding_ends.insert(node);
    }
  }
  projectors.sliding = length(projectors.nodes);
  projectors.nodes.insert(projectors.nodes.end(), pinned.begin(), pinned.end());
  projectors.matrices.resize(projectors.nodes.size() * dim * dim);
}

}  // namespace thetafsi
