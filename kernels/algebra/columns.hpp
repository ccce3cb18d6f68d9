#pragma once

// Batched vector operations: one launch, and one pass over y, for many columns. `columns`
// holds them end to end, each as long as y.

#include "kernels/runtime/array.hpp"

namespace thetafsi {

/// y = keep y + the sum of coefficients[j] column_j. y may be one of the columns.
void add_columns(Input<float> columns, Input<float> coefficients, double keep, Span<float> y);

}  // namespace thetafsi
