#include "post/von_mises.hpp"

namespace thetafsi {

std::vector<double> von_mises(const Region& region, const SolidSpec& solid,
                              const std::vector<double>& displacement) {
  const int dim = region.dim;
  using Gradient = std::array<Point, 3>;
  std::vector<Gradient> sums(region.node_count());
  std::vector<double> volumes(region.node_count());
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    const int* nodes = region.nodes_of(cell);
    const double volume = region.geometry(cell).volume;
    for (int n = 0; n < simplex::nodes(dim); ++n) {
      const Barycentric at = coordinates_of_node(dim, n);
      const auto gradients = shape_gradients(dim, region.geometry(cell, at), at);
      for (int m = 0; m < simplex::nodes(dim); ++m) {
        for (int i = 0; i < dim; ++i) {
          Point& row = sums[nodes[n]][i];
          row = row + volume * displacement[dim * nodes[m] + i] * gradients[m];
        }
      }
      volumes[nodes[n]] += volume;
    }
  }
  // Only the deviator counts, so the first Lamé constant drops out.
  std::vector<double> result;
  result.reserve(sums.size());
  for (int node = 0; node < region.node_count(); ++node) {
    const Gradient& g = sums[node];
    const double mean = (g[0][0] + g[1][1] + g[2][2]) / 3;
    double square = 0;
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) {
        const double strain = (g[i][j] + g[j][i]) / 2 - (i == j ? mean : 0);
        square += strain * strain;
      }
    }
    result.push_back(2 * solid.shear_modulus * std::sqrt(1.5 * square) / volumes[node]);
  }
  return result;
}

}  // namespace thetafsi
