#pragma once

#include "kernels/algebra/sparse_matrix.hpp"

namespace thetafsi {

/// A sparse matrix whose entries fill 3 x 3 blocks, as those of elasticity in 3D do. One index
/// serves a whole block. Kokkos Kernels 3.4 has no such product.
class BlockMatrix {
 public:
  static constexpr int height = 3;

  /// The numbers of rows and columns must be multiples of `height`.
  BlockMatrix(const std::string& label, const CompressedRows& rows);

  /// y = A x + keep y.
  void apply(Input<float> x, Span<float> y, double keep = 0) const;

 private:
  Array<int> starts_;
  Array<int> indices_;
  Array<float> values_;
};

}  // namespace thetafsi
