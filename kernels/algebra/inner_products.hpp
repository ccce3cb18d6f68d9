#pragma once

// The reductions over vectors. Outside of kernels/ only Space calls them, as
// scripts/check-structure holds: it is the one place that a vector spread over several processes
// would change.

#include "kernels/runtime/array.hpp"

namespace thetafsi {

/// The sum of the entries.
double total(Input<double> x);

double dot(Input<double> x, Input<double> y);
double dot(Input<float> x, Input<float> y);

/// The square root of the sum of w x x. Weights need no more than single precision.
double norm(Input<float> w, Input<double> x);
double norm(Input<float> w, Input<float> x);

/// The norm of x - y.
double distance(Input<float> w, Input<double> x, Input<double> y);

/// products[j] = the sum of w x column_j, in one pass over x. `columns` holds them end to end.
void column_dots(Input<float> columns, Input<float> w, Input<float> x, double* products);

/// The vector work of a conjugate gradient step: x += a p and r -= a ap. Returns norm(w, r).
double conjugate_gradient_update(double a, Input<float> p, Input<float> ap, Input<float> w,
                                 Span<float> x, Span<float> r);

}  // namespace thetafsi
