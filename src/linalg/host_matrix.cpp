#include "linalg/host_matrix.hpp"

namespace thetafsi {

HostMatrix to_host_matrix(const CompressedRows& rows) {
  return Eigen::Map<const HostMatrix>(length(rows.starts) - 1, rows.columns, length(rows.values),
                                      rows.starts.data(), rows.indices.data(), rows.values.data());
}

CompressedRows rows_of(HostMatrix matrix) {
  matrix.makeCompressed();
  const auto entries = matrix.nonZeros();
  return {static_cast<int>(matrix.cols()),
          {matrix.outerIndexPtr(), matrix.outerIndexPtr() + matrix.rows() + 1},
          {matrix.innerIndexPtr(), matrix.innerIndexPtr() + entries},
          {matrix.valuePtr(), matrix.valuePtr() + entries}};
}

HostMatrix for_each_component(const HostMatrix& scalar, int dim) {
  CompressedRows rows;
  rows.columns = dim * static_cast<int>(scalar.cols());
  for (int row = 0; row < dim * scalar.rows(); ++row) {
    std::vector<std::pair<int, double>> entries;
    for (HostMatrix::InnerIterator entry(scalar, row / dim); entry; ++entry) {
      entries.emplace_back(dim * entry.index() + row % dim, entry.value());
    }
    rows.append(entries);
  }
  return to_host_matrix(rows);
}

HostMatrix matrix_of(const NodeProjectors& projectors, int size) {
  const int dim = projectors.dim;
  HostMatrix matrix(size, size);
  matrix.reserve(Eigen::VectorXi::Constant(size, dim));
  for (int row = 0; row < size; ++row) matrix.insert(row, row) = 1;
  for (int k = 0; k < length(projectors.matrices); ++k) {
    const int first = dim * projectors.nodes[k / (dim * dim)];
    matrix.coeffRef(first + k / dim % dim, first + k % dim) = projectors.matrices[k];
  }
  matrix.prune(0.0);
  return matrix;
}

HostMatrix constrained(const HostMatrix& matrix, const NodeProjectors& projectors) {
  const int size = static_cast<int>(matrix.rows());
  const HostMatrix projection = matrix_of(projectors, size);
  HostMatrix identity(size, size);
  identity.setIdentity();
  std::vector<double> diagonal(size);
  Eigen::VectorXd::Map(diagonal.data(), size) = matrix.diagonal();
  projectors.equalize(diagonal);
  const HostMatrix complement = HostMatrix(identity - projection).pruned();
  const HostMatrix filler = Eigen::VectorXd::Map(diagonal.data(), size).asDiagonal() * complement;
  return HostMatrix(projection * HostMatrix(matrix * projection)) + filler;
}

}  // namespace thetafsi
