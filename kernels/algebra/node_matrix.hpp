#pragma once

#include <algorithm>

#include "kernels/algebra/incidence.hpp"
#include "kernels/algebra/row_product.hpp"
#include "kernels/algebra/sparse_matrix.hpp"

namespace thetafsi {

/// The matrix that adds entry k of a list to its node.
inline CompressedRows rows_to_nodes(const std::vector<int>& nodes, int node_count) {
  const Incidence uses = invert(nodes, node_count);
  return {length(nodes), uses.starts, uses.places, std::vector<double>(nodes.size(), 1)};
}

/// A matrix for scalar fields in which few rows may have entries, such as one of faces. It acts on
/// each component of a field, and its cost is that of those rows.
template <class T>
class NodeMatrix {
 public:
  NodeMatrix() = default;
  NodeMatrix(const std::string& label, CompressedRows rows, int components) {
    std::vector<int> nodes;
    for (int row = 0; row + 1 < length(rows.starts); ++row) {
      if (rows.starts[row + 1] > rows.starts[row]) nodes.push_back(row);
    }
    if (nodes.empty()) return;
    rows.starts.erase(std::unique(rows.starts.begin(), rows.starts.end()), rows.starts.end());
    list_ = {label, nodes, components};
    starts_ = {label + "::starts", rows.starts};
    indices_ = {label + "::indices", rows.indices};
    values_ = {label + "::values", rows.values};
  }

  [[nodiscard]] bool empty() const { return values_.empty(); }

  /// Of the entries, row by row. They may be changed.
  [[nodiscard]] Span<T> values() const { return values_; }

  /// y += a A x.
  void add(double a, Input<T> x, Span<T> y) const { multiply(a, x, 1, y); }
  /// y = A x, in the rows that have entries.
  void apply(Input<T> x, Span<T> y) const { multiply(1, x, 0, y); }

 private:
  void multiply(double a, Input<T> x, double keep, Span<T> y) const {
    multiply_rows<T>("ThetaFSI::NodeMatrix::apply", {starts_, indices_, values_, &list_},
                     list_.width(), a, x, keep, y, y);
  }

  NodeList list_;
  Array<int> starts_;
  Array<int> indices_;
  Array<T> values_;
};

}  // namespace thetafsi
