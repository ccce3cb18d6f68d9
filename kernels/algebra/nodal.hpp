#pragma once

// Operations on a list of distinct nodes of a field with `dim` components. A "listed" vector has
// the values of those nodes alone, in the list's order.

#include "kernels/fused/node_list.hpp"

namespace thetafsi {

/// listed = the field at the nodes.
template <class T>
void gather_nodes(int dim, Input<int> nodes, Input<T> field, Span<T> listed);

/// At the nodes, field = keep field + a listed.
template <class T>
void scatter_nodes(int dim, Input<int> nodes, double a, Input<T> listed, double keep,
                   Span<T> field);

/// Multiplies the field at each node by that node's dim x dim matrix.
template <class T>
void transform_nodes(const NodeList& list, Input<T> matrices, Span<T> field);

}  // namespace thetafsi
