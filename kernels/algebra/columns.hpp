#pragma once

// Batched vector operations: one launch, and one pass over x or y, for many columns. `columns`
// holds them end to end, each as long as x or y.

#include "kernels/runtime/array.hpp"

namespace thetafsi {

/// products[j] = the sum of w x column_j.
void column_dots(Input<float> columns, Input<float> w, Input<float> x, double* products);

/// y = keep y + the sum of coefficients[j] column_j.
void add_columns(Input<float> columns, const double* coefficients, double keep, Span<float> y);

}  // namespace thetafsi
