#pragma once

#include "kernels/element/cell_table.hpp"

namespace thetafsi {

/// Whether a loop replaces the state from which a Jacobian is applied.
enum class Linearization { keep, replace };

/// Cells that are integrated by quadrature. Each leaves its results in a buffer, and each node then
/// sums its own in a fixed order, on a CPU and on a GPU alike. batch_loop.hpp has the loop.
///
/// What is stored for each cell lies by batch, then by number, then by lane. A batch fills a SIMD
/// pack of floats, and a sector of a GPU's cache. The last is padded with copies of the last cell.
class CellBatches {
 public:
  static constexpr int lanes = 8;

  /// All cells of the table, or those listed.
  explicit CellBatches(const CellTable& table);
  CellBatches(const CellTable& table, const std::vector<int>& cells);

  THETAFSI_INLINE static long place(int cell, int numbers, int number) {
    return (static_cast<long>(cell / lanes) * numbers + number) * lanes + cell % lanes;
  }

  /// A cell's indices are its nodes, then its vertices. Its results are a velocity and a pressure.
  THETAFSI_INLINE static constexpr int index_count(int dim) {
    return simplex::nodes(dim) + dim + 1;
  }
  THETAFSI_INLINE static constexpr int result_count(int dim) {
    return dim * simplex::nodes(dim) + dim + 1;
  }

  [[nodiscard]] int dim() const { return dim_; }
  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] int padded_count() const { return (count_ + lanes - 1) / lanes * lanes; }
  [[nodiscard]] int vector_size() const { return vector_size_; }
  [[nodiscard]] Input<int> indices() const { return indices_; }

  /// Room for so many numbers in each cell.
  template <class T>
  [[nodiscard]] Array<T> storage(const std::string& label, std::size_t numbers) const {
    return Array<T>(label, numbers * padded_count());
  }

  /// Sums the cells' results into y, which has room for a pressure or not. Only the entries of the
  /// cells' nodes change.
  template <class Real>
  void sum(Input<Real> results, Output output, Span<Real> y) const;

 private:
  int dim_;
  int count_;
  int vector_size_;
  Array<int> indices_;
  /// The first entry in y of each node that gets anything, then the entry of each such vertex, and
  /// where their shares are.
  Array<int> entries_;
  Array<int> starts_;
  Array<int> places_;
  int node_entries_ = 0;
};

/// Finds cells that a motion of their nodes has turned inside out.
class FoldFinder {
 public:
  explicit FoldFinder(const CellBatches& cells)
      : cells_(cells), volumes_(cells.storage<double>("FoldFinder::volumes", 1)) {}

  /// A cell without a positive volume at some quadrature point, or -1.
  [[nodiscard]] int find(Input<double> positions) const;

 private:
  CellBatches cells_;
  Array<double> volumes_;
};

}  // namespace thetafsi
