#pragma once

#include "kernels/algebra/sparse_matrix.hpp"

namespace thetafsi {

/// A scalar matrix such as a Laplacian, for each component of a vector field. Its product is
/// y_i = s_i x_i + sum of a_ij (x_j - x_i), with the row's sum s_i. The large entries of thin cells
/// then meet small differences, and single precision serves to store them.
class DifferenceMatrix {
 public:
  DifferenceMatrix(int dim, const CompressedRows& rows);

  template <class T>
  void apply(Input<T> x, Span<T> y) const;

 private:
  int dim_;
  Array<int> starts_;
  Array<int> indices_;
  Array<float> values_;
  Array<float> row_sums_;
};

}  // namespace thetafsi
