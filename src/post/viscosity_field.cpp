#include "post/viscosity_field.hpp"

#include <Eigen/Core>

namespace thetafsi {

std::vector<double> viscosity_field(const FluidSpec& fluid, const Region& region,
                                    const std::vector<Point>& points,
                                    const std::vector<double>& velocity, const Sharing& sharing) {
  const int dim = region.dim;
  const int count = simplex::nodes(dim);
  std::vector<Eigen::Matrix3d> sums(region.node_count(), Eigen::Matrix3d::Zero());
  std::vector<double> volumes(region.node_count());
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    const int* nodes = region.nodes_of(cell);
    NodePoints places{};
    for (int n = 0; n < count; ++n) places[n] = points[nodes[n]];
    for (int n = 0; n < count; ++n) {
      const Barycentric at = coordinates_of_node(dim, n);
      const CellGeometry geometry = cell_geometry(dim, tangent_simplex(dim, places, at));
      // A curved cell may degenerate at a node.
      if (!(geometry.volume > 0)) continue;
      const auto gradients = shape_gradients(dim, geometry, at);
      for (int k = 0; k < dim * count; ++k) {
        sums[nodes[n]].row(k % dim) += geometry.volume * velocity[dim * nodes[k / dim] + k % dim] *
                                       Eigen::RowVector3d(gradients[k / dim].data());
      }
      volumes[nodes[n]] += geometry.volume;
    }
  }
  sharing.sum(sums.front().data(), Eigen::Matrix3d::SizeAtCompileTime);
  sharing.sum(volumes.data(), 1);
  std::vector<double> result;
  result.reserve(sums.size());
  for (int node = 0; node < region.node_count(); ++node) {
    const double share = volumes[node] > 0 ? 1 / volumes[node] : 0;
    const double rate_square = (share * (sums[node] + sums[node].transpose())).squaredNorm() / 2;
    result.push_back(fluid.viscosity + fluid.thinning.added_viscosity(rate_square));
  }
  return result;
}

}  // namespace thetafsi
