#pragma once

#include <cstdint>

#include "kernels/algebra/component_matrix.hpp"
#include "kernels/loops/cell_batches.hpp"

namespace thetafsi {

/// A matrix for scalar P2 fields that is summed from its cells on the device, and an approximate
/// inverse with the same pattern. That is the mean of the inverses of the matrix's blocks on the
/// cells: an overlapping Schwarz method, applied as one sparse product.
class SchwarzMatrix {
 public:
  /// A held node has no row and no column. `cell_counts` has the number of cells at each node. If
  /// it counts those of other ranks too, the inverse is this rank's share.
  SchwarzMatrix(const CellBatches& cells, const std::vector<int>& cell_nodes,
                const std::vector<bool>& is_held, const std::vector<double>& cell_counts);

  /// Room for each cell's entries, row by row, in the layout of CellBatches.
  [[nodiscard]] Span<float> cell_entries() const { return cell_entries_; }
  /// Sets the matrix to their sum.
  void assemble() const;
  /// Sets the inverse. It overwrites the cells' entries.
  void invert() const;

  [[nodiscard]] const ComponentMatrix& matrix() const { return matrix_; }
  [[nodiscard]] const ComponentMatrix& inverse() const { return inverse_; }

 private:
  enum class Sum { total, mean };
  void sum_rows(Sum kind, Span<float> values) const;

  CellBatches cells_;
  ComponentMatrix matrix_;
  ComponentMatrix inverse_;
  Array<float> cell_entries_;
  /// For each entry of each cell in turn, its place within its row of the matrix.
  Array<std::uint16_t> offsets_;
  /// For each node, its places in the list of the cells' nodes.
  Array<int> use_starts_;
  Array<int> uses_;
  /// For each node, what a cell weighs in the mean.
  Array<float> shares_;
};

}  // namespace thetafsi
