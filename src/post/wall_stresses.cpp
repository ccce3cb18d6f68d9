#include "post/wall_stresses.hpp"

#include <Eigen/Eigenvalues>

#include "kernels/element/point_rule.hpp"

namespace thetafsi {
namespace {

/// A stress, and then a strain.
using TensorPair = Eigen::Matrix<double, 3, 6>;

/// From the values at the quadrature points to those of their linear fit at the corners.
Eigen::MatrixXd linear_fit(int dim) {
  const std::vector<RulePoint> rule = point_rule(dim);
  Eigen::MatrixXd fit(dim + 1, length(rule));
  for (int q = 0; q < length(rule); ++q) {
    for (int a = 0; a <= dim; ++a)
      fit(a, q) = (dim + 1) * rule[q].weight * ((dim + 2) * rule[q].coordinates[a] - 1);
  }
  return fit;
}

TensorPair tensors_at(const StrainedCell::AtPoint& point, bool is_small) {
  const Eigen::Matrix3d gradient = as_matrix(point.gradient);
  TensorPair tensors;
  tensors.leftCols<3>() = as_matrix(point.material.cauchy_stress(point.gradient, point.tension));
  tensors.rightCols<3>() = (gradient + gradient.transpose()) / 2;
  if (!is_small) tensors.rightCols<3>() += gradient.transpose() * gradient / 2;
  return tensors;
}

double largest_eigenvalue(const Eigen::Matrix3d& tensor) {
  return Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>()
      .computeDirect(tensor, Eigen::EigenvaluesOnly)
      .eigenvalues()[2];
}

double von_mises_of(const Eigen::Matrix3d& stress) {
  return std::sqrt(1.5) * (stress - stress.trace() / 3 * Eigen::Matrix3d::Identity()).norm();
}

}  // namespace

WallStresses wall_stresses(const Region& wall, const std::vector<CellBlock>& blocks,
                           const WallState& state) {
  const Eigen::MatrixXd fit = linear_fit(wall.dim);
  const std::vector<double> zeros(wall.node_count());
  WallStresses result{zeros, zeros, zeros};
  std::vector<double> all_volumes = zeros;
  for (const CellBlock& block : blocks) {
    const bool is_small = Material{block.law, {}}.is_linear();
    std::vector<TensorPair> sums(wall.node_count(), TensorPair::Zero());
    std::vector<double> volumes = zeros;
    for_each_strained_cell(wall, block, state, [&](const StrainedCell& cell) {
      std::array<TensorPair, 4> corners;
      corners.fill(TensorPair::Zero());
      double volume = 0;
      for (int q = 0; q < length(cell.points); ++q) {
        const TensorPair tensors = tensors_at(cell.points[q], is_small);
        for (int a = 0; a <= wall.dim; ++a) corners[a] += fit(a, q) * tensors;
        volume += cell.points[q].volume;
      }
      for (int n = 0; n < simplex::nodes(wall.dim); ++n) {
        const int edge = n - wall.dim - 1;
        const int node = wall.nodes_of(cell.index)[n];
        sums[node] += volume / 2 *
                      (corners[edge < 0 ? n : simplex::edge_start(edge)] +
                       corners[edge < 0 ? n : simplex::edge_end(edge)]);
        volumes[node] += volume;
      }
    });
    for (int node = 0; node < wall.node_count(); ++node) {
      if (volumes[node] == 0) continue;
      all_volumes[node] += volumes[node];
      const auto blend = [&](double value, std::vector<double>& field) {
        field[node] += volumes[node] / all_volumes[node] * (value - field[node]);
      };
      const TensorPair mean = sums[node] / volumes[node];
      blend(von_mises_of(mean.leftCols<3>()), result.von_mises);
      blend(largest_eigenvalue(mean.leftCols<3>()), result.max_principal_stress);
      blend(largest_eigenvalue(mean.rightCols<3>()), result.max_principal_strain);
    }
  }
  return result;
}

}  // namespace thetafsi
