#include "precond/vertex_transport.hpp"

#include "fem/assembly.hpp"
#include "fem/cell_shares.hpp"
#include "kernels/algebra/incidence.hpp"

namespace thetafsi {

TransportMatrices vertex_transport(const Region& region, double diffusion,
                                   const std::vector<bool>& is_held) {
  const int dim = region.dim;
  HostMatrix pattern = vertex_pattern(region, 1);
  pattern.prune([&](Eigen::Index row, Eigen::Index column, double /*value*/) {
    return row == column || !(is_held[row] || is_held[column]);
  });
  TransportMatrices sums{pattern, std::vector(dim, pattern), Eigen::VectorXd::Zero(pattern.rows())};
  for_each_cell_share(region, [&](const CellShare& own) {
    for (const int cell : own.cells) {
      const CellGeometry geometry = region.geometry(cell);
      const double share = geometry.volume / (dim + 1);
      for (int a = 0; a <= dim; ++a) {
        if (!own.owns(region.nodes_of(cell)[a])) continue;
        const int row = region.vertex(region.nodes_of(cell)[a]);
        sums.volumes[row] += share;
        for (int b = 0; b <= dim; ++b) {
          const int column = region.vertex(region.nodes_of(cell)[b]);
          if (a != b && (is_held[row] || is_held[column])) continue;
          const auto place = &pattern.coeffRef(row, column) - pattern.valuePtr();
          sums.diffusion.valuePtr()[place] +=
              diffusion * geometry.volume * dot(geometry.gradients[a], geometry.gradients[b]);
          for (int i = 0; i < dim; ++i)
            sums.slopes[i].valuePtr()[place] += share * geometry.gradients[b][i];
        }
      }
    }
  });
  return sums;
}

CompressedRows means_at_vertices(const Region& region, const Eigen::VectorXd& volumes) {
  const int dim = region.dim;
  const double of_corner = dim == 2 ? 0 : -1.0 / 20;
  const double of_midpoint = dim == 2 ? 1.0 / 3 : 1.0 / 5;
  const Incidence uses = invert(region.cell_nodes, region.node_count());
  const auto add_cells = [&](int vertex, RowSums& sums) {
    const int node = region.node_of_vertex[vertex];
    for (int k = uses.starts[node]; k < uses.starts[node + 1]; ++k) {
      const int cell = uses.places[k] / simplex::nodes(dim);
      const double share = region.geometry(cell).volume / (dim + 1) / volumes[vertex];
      for (int n = 0; n < simplex::nodes(dim); ++n)
        sums.add(region.nodes_of(cell)[n], share * (n <= dim ? of_corner : of_midpoint));
    }
  };
  return rows_of(matrix_by_rows(region.vertex_count(), region.node_count(), add_cells));
}

}  // namespace thetafsi
