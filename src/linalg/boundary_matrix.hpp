#pragma once

#include "linalg/host_matrix.hpp"

namespace thetafsi {

/// An assembled matrix in which few rows have entries. Its cost is that of those rows.
template <class T>
class BoundaryMatrix {
 public:
  BoundaryMatrix() = default;
  BoundaryMatrix(const std::string& label, const HostMatrix& matrix) {
    std::vector<int> rows;
    CompressedRows compact;
    compact.columns = static_cast<int>(matrix.cols());
    for (int row = 0; row < matrix.rows(); ++row) {
      std::vector<std::pair<int, double>> entries;
      for (HostMatrix::InnerIterator entry(matrix, row); entry; ++entry) {
        entries.emplace_back(entry.index(), entry.value());
      }
      if (entries.empty()) continue;
      rows.push_back(row);
      compact.append(entries);
    }
    if (rows.empty()) return;
    rows_ = {label + "::rows", rows};
    matrix_ = {label, compact};
    product_ = Array<T>(label + "::product", rows.size());
  }

  [[nodiscard]] bool empty() const { return rows_.empty(); }

  /// Of the entries, row by row. They may be changed.
  [[nodiscard]] Span<T> values() const { return matrix_.values(); }

  /// y += a A x.
  void add(double a, Input<T> x, Span<T> y) const {
    if (empty()) return;
    matrix_.apply(x, product_);
    scatter_nodes<T>(1, rows_, a, product_, 1, y);
  }

 private:
  Array<int> rows_;
  SparseMatrix<T> matrix_;
  Array<T> product_;
};

}  // namespace thetafsi
