#pragma once

#include "kernels/algebra/sparse_matrix.hpp"

namespace thetafsi {

/// Solves with the factors of P A Q = L D U, on one CPU thread. L and U have ones on the diagonal.
///
/// Neighbouring columns of L, or of U', that have the same rows form a panel, whose entries are
/// dense and need no index each. SuiteSparse's own solves are scalar, and twice as slow.
class TriangularFactors {
 public:
  /// L or U'. Each of `columns` holds its entry of D, and then those below the diagonal, in order.
  /// `order[k]` is the row of A, or for U' the column, that comes k-th.
  struct Triangle {
    Triangle(const std::vector<int>& permutation, const CompressedRows& columns);

    struct Panel {
      int first_column;
      int width;
      /// The rows below the panel's columns, as a range in `rows`, padded to whole vectors.
      int first_row;
      int height;
      /// A width x width triangle, then for each vector of rows, each column's entries. So
      /// a sweep reads its way straight through the array.
      int first_value;
    };

    Array<int> order;
    Array<Panel> panels;
    Array<int> rows;
    Array<double> values;
    Array<double> inverse_pivots;
  };

  /// For a symmetric matrix, the two are the same.
  TriangularFactors(Triangle lower, Triangle upper);

  void operator()(Input<float> b, Span<float> x) const;

 private:
  Triangle lower_;
  Triangle upper_;
  /// With one more entry, which stays zero, for the padding.
  Array<double> work_;
};

}  // namespace thetafsi
