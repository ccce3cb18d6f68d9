#pragma once

#include "kernels/sparse_matrix.hpp"

namespace thetafsi {

/// A scalar matrix whose rows add up to zero, such as a Laplacian, for each component of a vector
/// field. Its product is y_i = sum of a_ij (x_j - x_i). That leaves a constant exact in any
/// precision, however large the entries of thin cells are.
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
};

}  // namespace thetafsi
