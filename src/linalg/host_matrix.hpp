#pragma once

#include <Eigen/SparseCore>

#include "kernels/sparse_matrix.hpp"
#include "linalg/projection.hpp"

namespace thetafsi {

/// An assembled matrix during set-up.
using HostMatrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;

template <class T>
SparseMatrix<T> to_device(const std::string& label, HostMatrix matrix) {
  matrix.makeCompressed();
  const auto entries = matrix.nonZeros();
  return {label,
          {static_cast<int>(matrix.cols()),
           {matrix.outerIndexPtr(), matrix.outerIndexPtr() + matrix.rows() + 1},
           {matrix.innerIndexPtr(), matrix.innerIndexPtr() + entries},
           {matrix.valuePtr(), matrix.valuePtr() + entries}}};
}

HostMatrix to_host_matrix(const CompressedRows& rows);

/// The projection as a matrix of `size` rows.
HostMatrix matrix_of(const NodeProjectors& projectors, int size);

/// P A P, with the removed directions given the node's mean diagonal entry, so that the matrix is
/// regular.
HostMatrix constrained(const HostMatrix& matrix, const NodeProjectors& projectors);

}  // namespace thetafsi
