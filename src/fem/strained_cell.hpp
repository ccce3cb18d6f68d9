#pragma once

// The wall's cells on the host, as ElasticCells sees them: for matrices and for outputs. In 2D,
// tensors have the third direction too.

#include <Eigen/Core>
#include <functional>

#include "fem/cell_shares.hpp"
#include "kernels/laws/wall_law.hpp"
#include "mesh/region.hpp"

namespace thetafsi {

/// Empty fields are zero.
struct WallState {
  std::vector<double> displacement{};
  /// See ElasticCells::set_prestrain.
  std::vector<double> prestrain{};
  double time = 0;
  /// See ElasticCells::foresight.
  std::vector<double> foresight{};
};

/// A vector for each node of a cell, by columns.
using NodeVectors = Eigen::Matrix<double, 3, 10>;

inline Eigen::Matrix3d as_matrix(const Tensor& tensor) {
  return Eigen::Matrix3d::Map(tensor.front().data()).transpose();
}

struct StrainedCell {
  struct AtPoint {
    /// In the mesh: the point's share of the volume, and the shape functions' gradients.
    double volume;
    NodeVectors gradients;
    /// From the unloaded wall to the mesh. The linear law takes it as I.
    Eigen::Matrix3d prestretch;
    /// Of the displacement from the unloaded wall.
    Tensor gradient;
    const PointMaterial* given;
    /// With the pointwise part of the bulk modulus; the excess makes the tension.
    Material material;
    double tension;
  };

  int index = 0;
  /// Those of point_rule.
  std::vector<AtPoint> points;
  /// The derivative of the mean dilatation by the nodes' displacements, and its stiffness.
  NodeVectors dilatation_slope;
  double dilatation_stiffness = 0;
};

void for_each_strained_cell(const Region& wall, const CellBlock& block, const WallState& state,
                            const std::function<void(const StrainedCell&)>& task);

/// The same for those of the block's cells that are in the share.
void for_each_strained_cell(const Region& wall, const CellBlock& block, const WallState& state,
                            const CellShare& share,
                            const std::function<void(const StrainedCell&)>& task);

}  // namespace thetafsi
