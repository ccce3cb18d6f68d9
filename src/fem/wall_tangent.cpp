#include "fem/wall_tangent.hpp"

#include <Eigen/LU>

#include "fem/assembly.hpp"
#include "kernels/element/point_rule.hpp"

namespace thetafsi {
namespace {

/// Block (i, k) couples the gradient of component i of the test function to that of component k.
using Elasticity = std::array<std::array<Eigen::Matrix3d, 3>, 3>;

/// Likewise between the nodes of a cell, for k up to i.
using CellMatrix = std::array<std::array<Eigen::Matrix<double, 10, 10>, 3>, 3>;

Elasticity without_rotation(const Elasticity& tangent, const Eigen::Matrix3d& stress) {
  const auto entry = [&](int i, int j, int k, int l) {
    return tangent[i][k](j, l) + (j == l ? stress(i, k) : 0);
  };
  Elasticity result;
  for (int n = 0; n < 81; ++n) {
    const int i = n / 27;
    const int j = n / 9 % 3;
    const int k = n / 3 % 3;
    const int l = n % 3;
    result[i][k](j, l) =
        (entry(i, j, k, l) + entry(j, i, k, l) + entry(i, j, l, k) + entry(j, i, l, k)) / 4;
  }
  return result;
}

/// For gradients and volumes in the mesh.
Elasticity elasticity_at(const StrainedCell::AtPoint& point, StressStiffness stress_stiffness) {
  const std::array<Tensor, 9> changes = point.material.tangent(point.gradient, point.tension);
  const Eigen::Matrix3d weighted = point.prestretch / point.prestretch.determinant();
  Elasticity result;
  for (int pair = 0; pair < 9; ++pair) {
    const int i = pair / 3;
    const int k = pair % 3;
    Eigen::Matrix3d unloaded;
    for (int n = 0; n < 9; ++n) unloaded(n / 3, n % 3) = changes[3 * k + n % 3][i][n / 3];
    result[i][k] = weighted * unloaded * point.prestretch;
  }
  if (stress_stiffness == StressStiffness::exact || point.material.is_linear()) return result;
  const Eigen::Matrix3d stress =
      as_matrix(point.material.cauchy_stress(point.gradient, point.tension));
  if (stress_stiffness == StressStiffness::without_rotation)
    return without_rotation(result, stress);
  for (int i = 0; i < 3; ++i) result[i][i].diagonal().array() += stress.norm();
  return result;
}

/// The pattern has the components of each node side by side, and the same in each row of a node.
void add_cell_matrix(const Region& wall, const CellShare& share, int cell,
                     const CellMatrix& entries, HostMatrix& matrix) {
  const int dim = wall.dim;
  const int* nodes = wall.nodes_of(cell);
  for (int a = 0; a < simplex::nodes(dim); ++a) {
    if (!share.owns(nodes[a])) continue;
    const int* starts = matrix.outerIndexPtr() + long{dim} * nodes[a];
    const int* first = matrix.innerIndexPtr() + starts[0];
    for (int b = 0; b < simplex::nodes(dim); ++b) {
      const long offset =
          std::lower_bound(first, first + (starts[1] - starts[0]), dim * nodes[b]) - first;
      for (int i = 0; i < dim; ++i) {
        for (int k = 0; k < dim; ++k)
          matrix.valuePtr()[starts[i] + offset + k] +=
              k <= i ? entries[i][k](a, b) : entries[k][i](b, a);
      }
    }
  }
}

}  // namespace

HostMatrix assemble_wall_tangent(const Region& wall, const std::vector<CellBlock>& blocks,
                                 const WallState& state, const MassTerms& mass, double rate,
                                 StressStiffness stress_stiffness) {
  const int dim = wall.dim;
  std::vector<Eigen::Matrix<double, 10, 10>> shape_products;
  for (const RulePoint& point : point_rule(dim)) {
    const Eigen::Matrix<double, 10, 1> shapes(shape_values(dim, point.coordinates).data());
    shape_products.emplace_back(shapes * shapes.transpose());
  }
  HostMatrix matrix = quadratic_pattern(wall, /*with_pressure=*/false);
  const auto add_cell = [&](const CellShare& share, const StrainedCell& cell) {
    CellMatrix entries;
    const Eigen::Matrix<double, 10, 3> slope = cell.dilatation_slope.transpose();
    for (int i = 0; i < dim; ++i) {
      for (int k = 0; k <= i; ++k)
        entries[i][k] = rate * cell.dilatation_stiffness * slope.col(i) * slope.col(k).transpose();
    }
    for (int q = 0; q < length(cell.points); ++q) {
      const StrainedCell::AtPoint& point = cell.points[q];
      const Elasticity elasticity = elasticity_at(point, stress_stiffness);
      const Eigen::Matrix<double, 10, 3> tests = rate * point.volume * point.gradients.transpose();
      const double inertia =
          mass.of_density * point.given->density + mass.of_spring * point.given->spring;
      for (int i = 0; i < dim; ++i) {
        entries[i][i] += point.volume * inertia * shape_products[q];
        for (int k = 0; k <= i; ++k)
          entries[i][k] += tests.lazyProduct(elasticity[i][k]).eval().lazyProduct(point.gradients);
      }
    }
    add_cell_matrix(wall, share, cell.index, entries, matrix);
  };
  for_each_cell_share(wall, [&](const CellShare& share) {
    for (const CellBlock& block : blocks) {
      for_each_strained_cell(wall, block, state, share,
                             [&](const StrainedCell& cell) { add_cell(share, cell); });
    }
  });
  return matrix;
}

}  // namespace thetafsi
