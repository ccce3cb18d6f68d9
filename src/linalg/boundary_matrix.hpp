#pragma once

#include "kernels/algebra/node_matrix.hpp"
#include "linalg/host_matrix.hpp"

namespace thetafsi {

/// An assembled matrix in which few rows have entries. Its cost is that of those rows.
template <class T>
class BoundaryMatrix : public NodeMatrix<T> {
 public:
  BoundaryMatrix() = default;
  BoundaryMatrix(const std::string& label, const HostMatrix& matrix)
      : NodeMatrix<T>(label, rows_of(matrix), 1) {}
};

}  // namespace thetafsi
