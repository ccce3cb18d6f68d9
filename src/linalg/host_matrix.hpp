#pragma once

#include <Eigen/SparseCore>
#include <functional>

#include "kernels/algebra/sparse_matrix.hpp"
#include "linalg/projection.hpp"

namespace thetafsi {

/// An assembled matrix during set-up.
using HostMatrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;

HostMatrix to_host_matrix(const CompressedRows& rows);
CompressedRows rows_of(const HostMatrix& matrix);

/// The rows of a task.
constexpr int rows_per_task = 1024;

/// A matrix with so many entries in each row, whose indices and values are yet to be written.
HostMatrix with_row_sizes(const std::vector<int>& sizes, Eigen::Index columns);

/// Sums the terms of each entry of a row, in the order in which they come.
class RowSums {
 public:
  void add(int column, double term) {
    Slot& slot = slots_[column & mask_];
    (slot.column == column ? slot : find_or_insert(column)).sum += term;
  }

  /// Starts the next row too.
  void append_to(CompressedRows& rows);

 private:
  struct Slot {
    int column = -1;
    double sum = 0;
  };

  [[nodiscard]] int place_of(int column) const;
  Slot& find_or_insert(int column);

  /// A hash table, because a number for each column and thread would take much memory. A row's
  /// columns are mostly close together, so their low bits seldom collide.
  int mask_ = 4095;
  std::vector<Slot> slots_ = std::vector<Slot>(mask_ + 1);
  std::vector<int> columns_;
};

// These use the host's threads, which Eigen's operations do not.

/// `add_terms` is called for each row, and for several at once.
HostMatrix matrix_by_rows(Eigen::Index rows, Eigen::Index columns,
                          const std::function<void(int row, RowSums& sums)>& add_terms);
HostMatrix product_of(const HostMatrix& left, const HostMatrix& right);
/// It has the size of `second`, which may be the larger one.
HostMatrix sum_of(const HostMatrix& first, const HostMatrix& second);
Eigen::VectorXd diagonal_of(const HostMatrix& matrix);

template <class T>
SparseMatrix<T> to_device(const std::string& label, const HostMatrix& matrix) {
  return {label, rows_of(matrix)};
}

/// A matrix for scalar fields, as one for vector fields with `dim` components.
HostMatrix for_each_component(const HostMatrix& scalar, int dim);

/// The projection as a matrix of `size` rows.
HostMatrix matrix_of(const NodeProjectors& projectors, int size);

/// P A P, with the removed directions given the node's mean diagonal entry, so that the matrix is
/// regular.
HostMatrix constrained(HostMatrix matrix, const NodeProjectors& projectors);
void constrain(const NodeProjectors& projectors, HostMatrix& matrix);

/// matrix += term, without a copy. It is quick where the pattern has room for the term.
void add_in_place(const HostMatrix& term, HostMatrix& matrix);

}  // namespace thetafsi
