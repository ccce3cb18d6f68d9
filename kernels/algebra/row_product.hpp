#pragma once

// The product that SparseMatrix, ComponentMatrix and NodeMatrix share.

#include "kernels/fused/node_list.hpp"

namespace thetafsi {

/// A matrix for scalar fields on the device. The indices of a row must not fall.
template <class T>
struct Rows {
  Input<int> starts;
  Input<int> indices;
  Input<T> values;
  /// If there is one, the rows are those of its nodes alone.
  const NodeList* list = nullptr;
};

/// y = a A x + keep b, for each of so many components. An empty b is zero, and b may be y.
template <class T>
void multiply_rows(const char* label, const Rows<T>& rows, int components, double a, Input<T> x,
                   double keep, Input<T> b, Span<T> y);

}  // namespace thetafsi
