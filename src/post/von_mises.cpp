#include "post/von_mises.hpp"

#include <Eigen/LU>

namespace thetafsi {
namespace {

/// Cauchy's stress for a displacement's gradient.
Eigen::Matrix3d true_stress(const SolidSpec& solid, const Eigen::Matrix3d& gradient) {
  Eigen::Matrix3d strain = (gradient + gradient.transpose()) / 2;
  if (!solid.is_linear()) strain += gradient.transpose() * gradient / 2;
  Eigen::Matrix3d stress = 2 * solid.shear_modulus * strain;
  stress.diagonal().array() += solid.lame_lambda * strain.trace();
  if (solid.is_linear()) return stress;
  const Eigen::Matrix3d deformation = Eigen::Matrix3d::Identity() + gradient;
  return deformation * stress * deformation.transpose() / deformation.determinant();
}

}  // namespace

std::vector<double> von_mises(const Region& region, const SolidSpec& solid,
                              const std::vector<double>& displacement) {
  const int dim = region.dim;
  std::vector<Eigen::Matrix3d> sums(region.node_count(), Eigen::Matrix3d::Zero());
  std::vector<double> volumes(region.node_count());
  for (int cell = 0; cell < region.cell_count(); ++cell) {
    const int* nodes = region.nodes_of(cell);
    const double volume = region.geometry(cell).volume;
    for (int n = 0; n < simplex::nodes(dim); ++n) {
      const Barycentric at = coordinates_of_node(dim, n);
      const auto gradients = shape_gradients(dim, region.geometry(cell, at), at);
      for (int m = 0; m < simplex::nodes(dim); ++m) {
        for (int i = 0; i < dim; ++i) {
          sums[nodes[n]].row(i) += volume * displacement[dim * nodes[m] + i] *
                                   Eigen::RowVector3d::Map(gradients[m].data());
        }
      }
      volumes[nodes[n]] += volume;
    }
  }
  std::vector<double> result;
  result.reserve(sums.size());
  for (int node = 0; node < region.node_count(); ++node) {
    Eigen::Matrix3d deviator = true_stress(solid, sums[node] / volumes[node]);
    deviator.diagonal().array() -= deviator.trace() / 3;
    result.push_back(std::sqrt(1.5) * deviator.norm());
  }
  return result;
}

}  // namespace thetafsi
