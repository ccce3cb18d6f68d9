#include "precond/vertex_transport.hpp"

namespace thetafsi {

TransportMatrices vertex_transport(const Region& region, double diffusion,
                                   const std::vector<bool>& is_held) {
  const int dim = region.dim;
  const int size = region.vertex_count();
  TransportMatrices sums{HostMatrix(size, size), std::vector(dim, HostMatrix(size, size)),
                         Eigen::VectorXd::Zero(size)};
  // Rows of most meshes fit; the others make room for themselves.
  const Eigen::VectorXi room = Eigen::VectorXi::Constant(size, dim == 2 ? 12 : 32);
  sums.diffusion.reserve(room);
  for (HostMatrix& slope : sums.slopes) slope.reserve(room);

  for (int cell = 0; cell < region.cell_count(); ++cell) {
    const CellGeometry geometry = region.geometry(cell);
    const double share = geometry.volume / (dim + 1);
    for (int a = 0; a <= dim; ++a) {
      const int row = region.vertex(region.nodes_of(cell)[a]);
      sums.volumes[row] += share;
      for (int b = 0; b <= dim; ++b) {
        const int column = region.vertex(region.nodes_of(cell)[b]);
        if (a != b && (is_held[row] || is_held[column])) continue;
        sums.diffusion.coeffRef(row, column) +=
            diffusion * geometry.volume * dot(geometry.gradients[a], geometry.gradients[b]);
        for (int i = 0; i < dim; ++i)
          sums.slopes[i].coeffRef(row, column) += share * geometry.gradients[b][i];
      }
    }
  }
  sums.diffusion.makeCompressed();
  for (HostMatrix& slope : sums.slopes) slope.makeCompressed();
  return sums;
}

}  // namespace thetafsi
