#pragma once

#include <array>

#include "kernels/element/cell_table.hpp"
#include "kernels/fused/node_list.hpp"
#include "kernels/runtime/deferred.hpp"

namespace thetafsi {

/// Whether a loop replaces the state from which a Jacobian is applied.
enum class Linearization { keep, replace };

/// Cells that are integrated by quadrature. Each leaves its results in a buffer, and each node then
/// sums its own in a fixed order, on a CPU and on a GPU alike. batch_loop.hpp has the loop.
///
/// What is stored for each cell lies as batch_layout.hpp says. The last batches are padded with
/// copies of the last cell.
class CellBatches {
 public:
  /// The cells in a batch, on any processor, divide this.
  static constexpr int padding = 16;

  /// All cells of the table, or those listed.
  explicit CellBatches(const CellTable& table);
  CellBatches(const CellTable& table, const std::vector<int>& cells);

  /// Some groups of `padding` cells, and the sums of their results.
  struct Selection {
    /// Empty for all.
    Array<int> groups;
    /// Each node that gets anything, its vertex or -1, and where its slots are.
    NodeList nodes;
    Array<int> vertices;
    Array<int> starts;
    Array<int> slots;
  };
  /// Of all cells of the table: the groups that have a marked node, and the others.
  [[nodiscard]] std::array<Selection, 2> divide(const CellTable& table,
                                                const std::vector<bool>& is_marked) const;

  /// A cell's indices are its nodes, then its vertices. Its results are a slot for each node: the
  /// velocity, and in the last place a vertex's pressure.
  static constexpr int slot_size = 4;
  THETAFSI_INLINE static constexpr int index_count(int dim) {
    return simplex::nodes(dim) + dim + 1;
  }
  static constexpr int result_count(int dim) { return slot_size * simplex::nodes(dim); }

  [[nodiscard]] int dim() const { return dim_; }
  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] int padded_count() const { return (count_ + padding - 1) / padding * padding; }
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
  void sum(Input<Real> results, Output output, Span<Real> y) const {
    sum(all_, results, output, y);
  }
  template <class Real>
  void sum(const Selection& cells, Input<Real> results, Output output, Span<Real> y) const;

 private:
  int dim_;
  int count_;
  int vector_size_;
  Array<int> indices_;
  Selection all_;
};

/// Finds cells that a motion of their nodes has turned inside out.
class FoldFinder {
 public:
  explicit FoldFinder(const CellBatches& cells)
      : cells_(cells), volumes_(cells.storage<double>("FoldFinder::volumes", 1)) {}

  /// The number of cells without a positive volume at some quadrature point; and one of them, or
  /// -1.
  [[nodiscard]] Deferred count(Input<double> positions) const;
  [[nodiscard]] int find(Input<double> positions) const;

 private:
  CellBatches cells_;
  Array<double> volumes_;
};

}  // namespace thetafsi
