#include "post/wall_stresses.hpp"

#include <Eigen/Eigenvalues>

#include "core/host_threads.hpp"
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

/// Over a block's cells around each node: the tensors times the volumes, and the volumes.
struct NodeSums {
  NodeSums(const Region& wall, const CellBlock& block, const WallState& state)
      : tensors(wall.node_count(), TensorPair::Zero()), volumes(wall.node_count()) {
    const Eigen::MatrixXd fit = linear_fit(wall.dim);
    const bool is_small = Material{block.law, {}}.is_linear();
    for_each_cell_share(wall, [&](const CellShare& share) {
      for_each_strained_cell(wall, block, state, share, [&](const StrainedCell& cell) {
        std::array<TensorPair, 4> corners;
        corners.fill(TensorPair::Zero());
        double volume = 0;
        for (int q = 0; q < length(cell.points); ++q) {
          const TensorPair at_point = tensors_at(cell.points[q], is_small);
          for (int a = 0; a <= wall.dim; ++a) corners[a] += fit(a, q) * at_point;
          volume += cell.points[q].volume;
        }
        for (int n = 0; n < simplex::nodes(wall.dim); ++n) {
          const int edge = n - wall.dim - 1;
          const int node = wall.nodes_of(cell.index)[n];
          if (!share.owns(node)) continue;
          tensors[node] += volume / 2 *
                           (corners[edge < 0 ? n : simplex::edge_start(edge)] +
                            corners[edge < 0 ? n : simplex::edge_end(edge)]);
          volumes[node] += volume;
        }
      });
    });
  }

  std::vector<TensorPair> tensors;
  std::vector<double> volumes;
};

}  // namespace

WallStresses wall_stresses(const Region& wall, const std::vector<CellBlock>& blocks,
                           const WallState& state, const Sharing& nodes) {
  constexpr int nodes_per_task = 2048;
  const std::vector<double> zeros(wall.node_count());
  WallStresses result{zeros, zeros, zeros};
  std::vector<double> all_volumes = zeros;
  for (const CellBlock& block : blocks) {
    NodeSums sums(wall, block, state);
    if (!wall.empty()) nodes.sum(sums.tensors.front().data(), TensorPair::SizeAtCompileTime);
    nodes.sum(sums.volumes.data(), 1);
    in_ranges(wall.node_count(), nodes_per_task, [&](int begin, int end) {
      for (int node = begin; node < end; ++node) {
        const double volume = sums.volumes[node];
        if (volume == 0) continue;
        all_volumes[node] += volume;
        const auto blend = [&](double value, std::vector<double>& field) {
          field[node] += volume / all_volumes[node] * (value - field[node]);
        };
        const TensorPair mean = sums.tensors[node] / volume;
        blend(von_mises_of(mean.leftCols<3>()), result.von_mises);
        blend(largest_eigenvalue(mean.leftCols<3>()), result.max_principal_stress);
        blend(largest_eigenvalue(mean.rightCols<3>()), result.max_principal_strain);
      }
    });
  }
  return result;
}

}  // namespace thetafsi
