#include "linalg/host_matrix.hpp"

#include <utility>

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

void add_in_place(const HostMatrix& term, HostMatrix& matrix) {
  for (int row = 0; row < term.rows(); ++row) {
    for (HostMatrix::InnerIterator entry(term, row); entry; ++entry)
      matrix.coeffRef(row, entry.index()) += entry.value();
  }
  matrix.makeCompressed();
}

// Only the entries of the constrained nodes are multiplied out. The rest may fill much memory.
void constrain(const NodeProjectors& projectors, HostMatrix& matrix) {
  const int size = static_cast<int>(matrix.rows());
  const HostMatrix projection = matrix_of(projectors, size);
  HostMatrix identity(size, size);
  identity.setIdentity();
  std::vector<double> diagonal(size);
  Eigen::VectorXd::Map(diagonal.data(), size) = matrix.diagonal();
  projectors.equalize(diagonal);
  const HostMatrix complement = HostMatrix(identity - projection).pruned();
  const HostMatrix filler = Eigen::VectorXd::Map(diagonal.data(), size).asDiagonal() * complement;

  std::vector<bool> is_constrained(size);
  for (const int node : projectors.nodes)
    std::fill_n(is_constrained.begin() + long{projectors.dim} * node, projectors.dim, true);
  CompressedRows rim;
  rim.columns = size;
  for (int row = 0; row < size; ++row) {
    std::vector<std::pair<int, double>> entries;
    for (HostMatrix::InnerIterator entry(matrix, row); entry; ++entry) {
      if (is_constrained[row] || is_constrained[entry.index()])
        entries.emplace_back(entry.index(), std::exchange(entry.valueRef(), 0));
    }
    rim.append(entries);
  }
  add_in_place(HostMatrix(projection * HostMatrix(to_host_matrix(rim) * projection)) + filler,
               matrix);
  matrix.prune([&](Eigen::Index row, Eigen::Index column, double value) {
    return value != 0 || !(is_constrained[row] || is_constrained[column]);
  });
}

HostMatrix constrained(HostMatrix matrix, const NodeProjectors& projectors) {
  constrain(projectors, matrix);
  return matrix;
}

}  // namespace thetafsi
