#include "post/von_mises.hpp"

namespace thetafsi {
namespace {

/// The displacement's gradient at a node, summed over cells with their volumes as weights.
struct GradientSum {
  Tensor weighted{};
  double volume = 0;
};

std::vector<GradientSum> gradient_sums(const Region& region, const std::vector<int>& cells,
                                       const std::vector<double>& displacement) {
  const int dim = region.dim;
  std::vector<GradientSum> sums(region.node_count());
  for (const int cell : cells) {
    const int* nodes = region.nodes_of(cell);
    const double volume = region.geometry(cell).volume;
    for (int n = 0; n < simplex::nodes(dim); ++n) {
      const Barycentric at = coordinates_of_node(dim, n);
      const auto gradients = shape_gradients(dim, region.geometry(cell, at), at);
      GradientSum& sum = sums[nodes[n]];
      for (int m = 0; m < simplex::nodes(dim); ++m) {
        for (int i = 0; i < dim; ++i) {
          for (int j = 0; j < dim; ++j)
            sum.weighted[i][j] += volume * displacement[dim * nodes[m] + i] * gradients[m][j];
        }
      }
      sum.volume += volume;
    }
  }
  return sums;
}

double von_mises_of(const Tensor& stress) {
  const double mean = (stress[0][0] + stress[1][1] + stress[2][2]) / 3;
  double squares = 0;
  for (int k = 0; k < 9; ++k)
    squares += std::pow(stress[k / 3][k % 3] - (k / 3 == k % 3 ? mean : 0), 2);
  return std::sqrt(1.5 * squares);
}

}  // namespace

std::vector<double> von_mises(const Region& region, const std::vector<CellBlock>& blocks,
                              const std::vector<double>& displacement) {
  std::vector<double> result(region.node_count());
  std::vector<double> volumes(region.node_count());
  for (const auto& [cells, material] : blocks) {
    const std::vector<GradientSum> sums = gradient_sums(region, cells, displacement);
    for (int node = 0; node < region.node_count(); ++node) {
      auto [gradient, volume] = sums[node];
      if (volume == 0) continue;
      for (int k = 0; k < 9; ++k) gradient[k / 3][k % 3] /= volume;
      volumes[node] += volume;
      result[node] +=
          volume / volumes[node] * (von_mises_of(material.cauchy_stress(gradient)) - result[node]);
    }
  }
  return result;
}

}  // namespace thetafsi
