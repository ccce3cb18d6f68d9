#pragma once

#include <Eigen/SparseCore>

#include "kernels/algebra/sparse_matrix.hpp"
#include "linalg/projection.hpp"

namespace thetafsi {

/// An assembled matrix during set-up.
using HostMatrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;

HostMatrix to_host_matrix(const CompressedRows& rows);
CompressedRows rows_of(HostMatrix matrix);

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
