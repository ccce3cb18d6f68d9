#pragma once

#include <memory>
#include <string>

#include "kernels/runtime/array.hpp"

namespace thetafsi {

/// A matrix in compressed rows, on the host.
struct CompressedRows {
  int columns = 0;
  std::vector<int> starts{0};
  std::vector<int> indices;
  std::vector<double> values;

  /// `row` has pairs of an index and a value, in order.
  template <class Row>
  void append(const Row& row) {
    for (const auto& [index, value] : row) {
      indices.push_back(index);
      values.push_back(value);
    }
    starts.push_back(length(indices));
  }
};

/// An assembled matrix on the device. Kokkos Kernels multiplies by it, unless it is small and on
/// the GPU loop.
template <class T>
class SparseMatrix {
 public:
  SparseMatrix() = default;
  SparseMatrix(const std::string& label, const CompressedRows& rows);

  [[nodiscard]] int rows() const { return starts_.size() - 1; }

  /// Of the entries, in their order. The values may be changed.
  [[nodiscard]] Input<int> indices() const { return indices_; }
  [[nodiscard]] Span<T> values() const { return values_; }

  /// y = a A x + b y.
  void apply(Input<T> x, Span<T> y, double a = 1, double b = 0) const;

 private:
  template <class Where>
  void apply_on(Input<T> x, Span<T> y, T a, T b) const;

  int columns_ = 0;
  Array<int> starts_;
  Array<int> indices_;
  Array<T> values_;
};

extern template class SparseMatrix<float>;
extern template class SparseMatrix<double>;

}  // namespace thetafsi
