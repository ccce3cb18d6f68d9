#pragma once

#include <functional>

#include "kernels/laws/wall_law.hpp"
#include "kernels/loops/cell_batches.hpp"

namespace thetafsi {

/// Numbers of a material at each quadrature point of a block. If they are the same at all, they are
/// stored once.
struct PointNumbers {
  using Getter = std::function<void(const PointMaterial& point, std::vector<double>& numbers)>;

  /// `append` gives those of one point.
  PointNumbers(const CellBatches& cells, const CellBlock& block, const Getter& append);

  int per_point = 0;
  bool varies = false;
  Array<double> values;
};

/// A CellBlock on the device.
struct WallBlock {
  /// `mesh_positions` are those of the region's nodes.
  WallBlock(const CellTable& table, const CellBlock& block, Array<double> mesh_positions);

  /// See ElasticCells::set_prestrain.
  void set_prestrain(Input<double> displacement);

  CellBatches cells;
  int law;
  Array<double> positions;
  /// The law's constants, with the pointwise part of the bulk modulus; the excess of that, and the
  /// part itself; and the density with the spring.
  PointNumbers constants;
  PointNumbers bulk;
  PointNumbers inertia;
  /// Empty, or at each point the symmetric gradient that takes the unloaded wall to the mesh.
  Array<double> prestrains;
  /// For the results of one loop, until they are summed.
  Array<double> results;
  Array<float> narrow_results;
};

}  // namespace thetafsi
