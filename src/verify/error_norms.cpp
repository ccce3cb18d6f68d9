#include "verify/error_norms.hpp"

namespace thetafsi {
namespace {

/// `squares(cell, geometry, coordinates, point)` gives the squares of the error and of the exact
/// field. The rule is exact for quartic fields.
template <class Squares>
double relative_error(const Region& region, const Squares& squares) {
  const std::vector<QuadraturePoint> rule = quadrature(region.dim, 8);
  double error = 0;
  double size = 0;
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    const NodePoints nodes = region.node_points(cell);
    for (const auto& [coordinates, weight] : rule) {
      const CellGeometry geometry = region.geometry(cell, coordinates);
      const auto [of_error, of_exact] = squares(region.nodes_of(cell), geometry, coordinates,
                                                curved_point_at(region.dim, nodes, coordinates));
      error += geometry.volume * weight * of_error;
      size += geometry.volume * weight * of_exact;
    }
  }
  return std::sqrt(std::abs(error) / size);
}

using Gradient = std::array<Point, 3>;

double energy_density(const Gradient& gradient, const SolidSpec& solid) {
  double strain = 0;
  double trace = 0;
  for (int i = 0; i < 3; ++i) {
    trace += gradient[i][i];
    for (int j = 0; j < 3; ++j) strain += std::pow(gradient[i][j] + gradient[j][i], 2) / 4;
  }
  return 2 * solid.material.moduli.shear * strain +
         solid.material.moduli.lame_lambda * trace * trace;
}

}  // namespace

double relative_l2_error(const Region& region, const std::vector<double>& field,
                         const std::vector<Polynomial>& exact) {
  const int components = length(exact);
  return relative_error(region, [&](const int* nodes, const CellGeometry& /*geometry*/,
                                    const Barycentric& coordinates, const Point& point) {
    const auto shapes = shape_values(region.dim, coordinates);
    Point wanted{};
    Point found{};
    for (int i = 0; i < components; ++i) {
      wanted[i] = exact[i].at(point);
      for (int n = 0; n < simplex::nodes(region.dim); ++n) {
        found[i] += shapes[n] * field[components * nodes[n] + i];
      }
    }
    return std::pair(dot(found - wanted, found - wanted), dot(wanted, wanted));
  });
}

double relative_energy_error(const Region& region, const SolidSpec& solid,
                             const std::vector<double>& field,
                             const std::vector<Polynomial>& exact) {
  const int dim = region.dim;
  std::vector<Polynomial> slopes(9);
  for (int k = 0; k < 3 * dim; ++k) slopes[k] = exact[k / 3].derivative(k % 3);
  return relative_error(region, [&](const int* nodes, const CellGeometry& geometry,
                                    const Barycentric& coordinates, const Point& point) {
    const auto gradients = shape_gradients(dim, geometry, coordinates);
    Gradient wanted{};
    for (int k = 0; k < 9; ++k) wanted[k / 3][k % 3] = slopes[k].at(point);
    Gradient error = wanted;
    for (int i = 0; i < dim; ++i) {
      for (int n = 0; n < simplex::nodes(dim); ++n) {
        error[i] = error[i] - field[dim * nodes[n] + i] * gradients[n];
      }
    }
    return std::pair(energy_density(error, solid), energy_density(wanted, solid));
  });
}

}  // namespace thetafsi
