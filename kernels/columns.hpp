#pragma once

// Batched vector operations: one launch, and one pass over x or y, for many columns. `columns`
// holds them end to end, each as long as x or y. Sums are taken in the precision of x or y.

#include "kernels/array.hpp"

namespace thetafsi {

/// products[j] = the sum of w x column_j.
template <class T>
void column_dots(Input<float> columns, Input<float> w, Span<T> x, double* products);

/// y = keep y + the sum of coefficients[j] column_j.
template <class T>
void add_columns(Input<float> columns, const double* coefficients, double keep, Span<T> y);

}  // namespace thetafsi
