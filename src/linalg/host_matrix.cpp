#include "linalg/host_matrix.hpp"

#include <limits>
#include <utility>

#include "core/errors.hpp"
#include "core/host_threads.hpp"

namespace thetafsi {
namespace {

/// Calls visit(column, value) for each entry of the sum of the matrices' rows, in order.
template <class Visit>
void merge_rows(const HostMatrix& first, const HostMatrix& second, int row, const Visit& visit) {
  HostMatrix::InnerIterator b(second, row);
  if (row < first.rows()) {
    for (HostMatrix::InnerIterator a(first, row); a; ++a) {
      for (; b && b.index() < a.index(); ++b) visit(b.index(), b.value());
      const bool is_in_both = b && b.index() == a.index();
      visit(a.index(), is_in_both ? a.value() + b.value() : a.value());
      if (is_in_both) ++b;
    }
  }
  for (; b; ++b) visit(b.index(), b.value());
}

/// Drops the zeros in the marked rows and columns, which only the `touched` rows have.
void drop_zeros(const std::vector<bool>& is_marked, const std::vector<bool>& touched,
                HostMatrix& matrix) {
  int* starts = matrix.outerIndexPtr();
  int* indices = matrix.innerIndexPtr();
  double* values = matrix.valuePtr();
  int next = 0;
  for (int row = 0; row < matrix.rows(); ++row) {
    const int begin = std::exchange(starts[row], next);
    const int end = starts[row + 1];
    if (!touched[row]) {
      if (next < begin) {
        std::copy(indices + begin, indices + end, indices + next);
        std::copy(values + begin, values + end, values + next);
      }
      next += end - begin;
      continue;
    }
    for (int k = begin; k < end; ++k) {
      if (values[k] == 0 && (is_marked[row] || is_marked[indices[k]])) continue;
      indices[next] = indices[k];
      values[next++] = values[k];
    }
  }
  starts[matrix.rows()] = next;
  matrix.resizeNonZeros(next);
}

}  // namespace

HostMatrix to_host_matrix(const CompressedRows& rows) {
  return Eigen::Map<const HostMatrix>(length(rows.starts) - 1, rows.columns, length(rows.values),
                                      rows.starts.data(), rows.indices.data(), rows.values.data());
}

CompressedRows rows_of(const HostMatrix& matrix) {
  if (!matrix.isCompressed()) {
    HostMatrix compressed = matrix;
    compressed.makeCompressed();
    return rows_of(compressed);
  }
  const auto entries = matrix.nonZeros();
  return {static_cast<int>(matrix.cols()),
          {matrix.outerIndexPtr(), matrix.outerIndexPtr() + matrix.rows() + 1},
          {matrix.innerIndexPtr(), matrix.innerIndexPtr() + entries},
          {matrix.valuePtr(), matrix.valuePtr() + entries}};
}

HostMatrix with_row_sizes(const std::vector<int>& sizes, Eigen::Index columns) {
  HostMatrix matrix(length(sizes), columns);
  long entries = 0;
  for (int row = 0; row < length(sizes); ++row) {
    entries += sizes[row];
    matrix.outerIndexPtr()[row + 1] = static_cast<int>(entries);
  }
  if (entries > std::numeric_limits<int>::max()) {
    throw resource_error("the problem is too large for 32-bit indices: a matrix has {} entries",
                         entries);
  }
  matrix.resizeNonZeros(entries);
  return matrix;
}

int RowSums::place_of(int column) const {
  // A long step leaves a run of neighbouring columns at once. An odd one reaches every slot.
  constexpr int step = 1237;
  int place = column & mask_;
  while (slots_[place].column >= 0 && slots_[place].column != column)
    place = (place + step) & mask_;
  return place;
}

RowSums::Slot& RowSums::find_or_insert(int column) {
  if (4 * length(columns_) > mask_) {
    const std::vector<Slot> old = std::exchange(slots_, std::vector<Slot>(2 * slots_.size()));
    mask_ = length(slots_) - 1;
    for (const Slot& slot : old) {
      if (slot.column >= 0) slots_[place_of(slot.column)] = slot;
    }
  }
  Slot& slot = slots_[place_of(column)];
  if (slot.column < 0) columns_.push_back(slot.column = column);
  return slot;
}

void RowSums::append_to(CompressedRows& rows) {
  std::sort(columns_.begin(), columns_.end());
  rows.indices.insert(rows.indices.end(), columns_.begin(), columns_.end());
  rows.starts.push_back(length(rows.indices));
  // All are found before any is cleared, since a search may pass over others.
  std::vector<int>& places = columns_;
  for (int& column : places) column = place_of(column);
  for (const int place : places) rows.values.push_back(std::exchange(slots_[place], {}).sum);
  columns_.clear();
}

HostMatrix matrix_by_rows(Eigen::Index rows, Eigen::Index columns,
                          const std::function<void(int row, RowSums& sums)>& add_terms) {
  // Coarse levels have few rows, but long ones.
  const int width = std::clamp(static_cast<int>(rows) / 256, 16, rows_per_task);
  std::vector<CompressedRows> pieces(rows / width + 1);
  std::vector<int> sizes(rows);
  in_ranges(length(sizes), width, [&](int begin, int end) {
    CompressedRows piece;
    RowSums sums;
    for (int row = begin; row < end; ++row) {
      add_terms(row, sums);
      sums.append_to(piece);
      sizes[row] = piece.starts.back() - piece.starts[row - begin];
    }
    pieces[begin / width] = std::move(piece);
  });
  HostMatrix matrix = with_row_sizes(sizes, columns);
  in_ranges(length(sizes), width, [&](int begin, int /*end*/) {
    const CompressedRows piece = std::move(pieces[begin / width]);
    const int start = matrix.outerIndexPtr()[begin];
    std::copy(piece.indices.begin(), piece.indices.end(), matrix.innerIndexPtr() + start);
    std::copy(piece.values.begin(), piece.values.end(), matrix.valuePtr() + start);
  });
  return matrix;
}

HostMatrix product_of(const HostMatrix& left, const HostMatrix& right) {
  return matrix_by_rows(left.rows(), right.cols(), [&](int row, RowSums& sums) {
    for (HostMatrix::InnerIterator a(left, row); a; ++a) {
      const double factor = a.value();
      for (HostMatrix::InnerIterator b(right, a.index()); b; ++b)
        sums.add(b.index(), factor * b.value());
    }
  });
}

HostMatrix sum_of(const HostMatrix& first, const HostMatrix& second) {
  std::vector<int> sizes(second.rows());
  in_ranges(length(sizes), rows_per_task, [&](int begin, int end) {
    for (int row = begin; row < end; ++row) {
      int size = 0;
      merge_rows(first, second, row, [&size](int /*column*/, double /*value*/) { ++size; });
      sizes[row] = size;
    }
  });
  HostMatrix sum = with_row_sizes(sizes, second.cols());
  in_ranges(length(sizes), rows_per_task, [&](int begin, int end) {
    int next = sum.outerIndexPtr()[begin];
    for (int row = begin; row < end; ++row) {
      merge_rows(first, second, row, [&](int column, double value) {
        sum.innerIndexPtr()[next] = column;
        sum.valuePtr()[next++] = value;
      });
    }
  });
  return sum;
}

Eigen::VectorXd diagonal_of(const HostMatrix& matrix) {
  Eigen::VectorXd diagonal(matrix.rows());
  in_ranges(length(diagonal), 4 * rows_per_task, [&](int begin, int end) {
    for (int row = begin; row < end; ++row) diagonal[row] = matrix.coeff(row, row);
  });
  return diagonal;
}

HostMatrix for_each_component(const HostMatrix& scalar, int dim) {
  std::vector<int> sizes(dim * scalar.rows());
  for (int row = 0; row < length(sizes); ++row)
    sizes[row] = static_cast<int>(scalar.innerVector(row / dim).nonZeros());
  HostMatrix matrix = with_row_sizes(sizes, dim * scalar.cols());
  in_ranges(length(sizes), 4 * rows_per_task, [&](int begin, int end) {
    int next = matrix.outerIndexPtr()[begin];
    for (int row = begin; row < end; ++row) {
      for (HostMatrix::InnerIterator entry(scalar, row / dim); entry; ++entry) {
        matrix.innerIndexPtr()[next] = dim * entry.index() + row % dim;
        matrix.valuePtr()[next++] = entry.value();
      }
    }
  });
  return matrix;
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
  Eigen::VectorXd::Map(diagonal.data(), size) = diagonal_of(matrix);
  projectors.equalize(diagonal);
  const HostMatrix complement = HostMatrix(identity - projection).pruned();
  const HostMatrix filler = Eigen::VectorXd::Map(diagonal.data(), size).asDiagonal() * complement;

  std::vector<bool> is_constrained(size);
  for (const int node : projectors.nodes)
    std::fill_n(is_constrained.begin() + long{projectors.dim} * node, projectors.dim, true);
  const HostMatrix rim = matrix_by_rows(size, size, [&](int row, RowSums& sums) {
    for (HostMatrix::InnerIterator entry(matrix, row); entry; ++entry) {
      if (is_constrained[row] || is_constrained[entry.index()])
        sums.add(entry.index(), std::exchange(entry.valueRef(), 0));
    }
  });
  add_in_place(sum_of(product_of(projection, product_of(rim, projection)), filler), matrix);
  std::vector<bool> touched = is_constrained;
  for (int row = 0; row < size; ++row) {
    if (rim.innerVector(row).nonZeros() > 0) touched[row] = true;
  }
  drop_zeros(is_constrained, touched, matrix);
}

HostMatrix constrained(HostMatrix matrix, const NodeProjectors& projectors) {
  constrain(projectors, matrix);
  return matrix;
}

}  // namespace thetafsi
