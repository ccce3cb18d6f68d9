#pragma once

#include "kernels/sparse_matrix.hpp"

namespace thetafsi {

/// Solves with the factors of P A P' = L D L', on one CPU thread.
///
/// Neighbouring columns of L that have the same rows form a panel, whose entries are dense and
/// need no index each. CHOLMOD's own solve for such factors is scalar, and twice as slow.
class TriangularFactors {
 public:
  /// Row k of P A P' is row order[k] of A. Each of `columns` holds its entry of D, and then those
  /// of L below the diagonal, in order.
  TriangularFactors(const std::vector<int>& order, const CompressedRows& columns);

  void operator()(Input<float> b, Span<float> x) const;

  struct Panel {
    int first_column;
    int width;
    /// The rows below the panel's columns, as a range in `rows_`, padded to whole vectors.
    int first_row;
    int height;
    /// A width x width triangle, then each column's entries in those rows.
    int first_value;
  };

 private:
  Array<int> order_;
  Array<Panel> panels_;
  Array<int> rows_;
  Array<double> values_;
  Array<double> inverse_pivots_;
  /// With one more entry, which stays zero, for the padding.
  Array<double> work_;
};

}  // namespace thetafsi
