#include "mesh/geometry.hpp"

#include <algorithm>

#include "kernels/element/point_rule.hpp"

namespace thetafsi {
namespace {

double factorial(int n) {
  return n < 2 ? 1 : n * factorial(n - 1);
}

/// Every way to write `total` as a sum of `parts` natural numbers.
std::vector<std::vector<int>> compositions(int total, int parts) {
  if (parts == 1) return {{total}};
  std::vector<std::vector<int>> result;
  for (int last = 0; last <= total; ++last) {
    for (std::vector<int>& rest : compositions(total - last, parts - 1)) {
      rest.push_back(last);
      result.push_back(rest);
    }
  }
  return result;
}

}  // namespace

CellGeometry cell_geometry(int dim, const Corners& corners) {
  const Point a = corners[1] - corners[0];
  const Point b = corners[2] - corners[0];
  const Point c = dim == 3 ? corners[3] - corners[0] : Point{{0, 0, 1}};
  const double determinant = dot(a, cross(b, c));
  CellGeometry geometry;
  geometry.volume = determinant / factorial(dim);
  geometry.gradients[1] = (1 / determinant) * cross(b, c);
  geometry.gradients[2] = (1 / determinant) * cross(c, a);
  if (dim == 3) geometry.gradients[3] = (1 / determinant) * cross(a, b);
  for (int k = 1; k <= dim; ++k) {
    geometry.gradients[0] = geometry.gradients[0] - geometry.gradients[k];
  }
  return geometry;
}

Point area_vector(int dim, const Corners& corners) {
  const Point a = corners[1] - corners[0];
  return dim == 2 ? Point{{a[1], -a[0], 0}} : 0.5 * cross(a, corners[2] - corners[0]);
}

double cell_quality(int dim, const Corners& corners) {
  const CellGeometry geometry = cell_geometry(dim, corners);
  if (geometry.volume == 0) return 0;
  double inverse_inradius = 0;
  for (const Point& gradient : geometry.gradients) inverse_inradius += norm(gradient);
  double longest = 0;
  for (int e = 0; e < simplex::edges(dim); ++e) {
    longest =
        std::max(longest, norm(corners[simplex::edge_end(e)] - corners[simplex::edge_start(e)]));
  }
  return std::sqrt(2.0 * dim * (dim + 1)) / (inverse_inradius * longest);
}

Point point_at(const Corners& corners, const Barycentric& coordinates) {
  Point point{};
  for (int a = 0; a < 4; ++a) point = point + coordinates[a] * corners[a];
  return point;
}

std::array<double, 10> shape_values(int dim, const Barycentric& coordinates) {
  std::array<double, 10> values{};
  for (int n = 0; n < simplex::nodes(dim); ++n) values[n] = shape_value(dim, n, coordinates);
  return values;
}

std::array<Point, 10> shape_gradients(int dim, const CellGeometry& geometry,
                                      const Barycentric& coordinates) {
  std::array<Point, 10> result{};
  for (int a = 0; a <= dim; ++a) result[a] = (4 * coordinates[a] - 1) * geometry.gradients[a];
  for (int e = 0; e < simplex::edges(dim); ++e) {
    const int a = simplex::edge_start(e);
    const int b = simplex::edge_end(e);
    result[dim + 1 + e] =
        4 * (coordinates[a] * geometry.gradients[b] + coordinates[b] * geometry.gradients[a]);
  }
  return result;
}

Point curved_point_at(int dim, const NodePoints& nodes, const Barycentric& coordinates) {
  const std::array<double, 10> shapes = shape_values(dim, coordinates);
  Point point{};
  for (int n = 0; n < simplex::nodes(dim); ++n) point = point + shapes[n] * nodes[n];
  return point;
}

Corners tangent_simplex(int dim, const NodePoints& nodes, const Barycentric& coordinates) {
  Corners slopes{};
  for (int a = 0; a <= dim; ++a) {
    slopes[a] = (4 * coordinates[a] - 1) * (nodes[a] - nodes[0]);
    for (int b = 0; b <= dim; ++b) {
      if (b == a) continue;
      slopes[a] = slopes[a] + 4 * coordinates[b] * (nodes[simplex::midpoint(dim, a, b)] - nodes[0]);
    }
  }
  for (int a = dim; a >= 0; --a) slopes[a] = slopes[a] - slopes[0];
  return slopes;
}

Barycentric coordinates_of_node(int dim, int node) {
  Barycentric coordinates{};
  coordinates[node <= dim ? node : simplex::edge_start(node - dim - 1)] += 0.5;
  coordinates[node <= dim ? node : simplex::edge_end(node - dim - 1)] += 0.5;
  return coordinates;
}

// The rules of Grundmann and Möller, which have a closed form for every dimension and odd degree.
std::vector<QuadraturePoint> quadrature(int dim, int degree) {
  const int s = degree / 2;
  const int exact = 2 * s + 1;
  std::vector<QuadraturePoint> rule;
  for (int i = 0; i <= s; ++i) {
    const double denominator = exact + dim - 2 * i;
    const double weight = std::pow(-1, i) * std::pow(4, -s) * std::pow(denominator, exact) *
                          factorial(dim) / (factorial(i) * factorial(exact + dim - i));
    for (const std::vector<int>& parts : compositions(s - i, dim + 1)) {
      QuadraturePoint point{{}, weight};
      for (int a = 0; a <= dim; ++a) point.coordinates[a] = (2 * parts[a] + 1) / denominator;
      rule.push_back(point);
    }
  }
  return rule;
}

}  // namespace thetafsi
