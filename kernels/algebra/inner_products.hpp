#pragma once

// The reductions over vectors. Outside of kernels/ only Space calls them, as
// scripts/check-structure holds: it is the one place that knows which entries a rank owns.
// None of them waits for the device.

#include "kernels/fused/factor.hpp"
#include "kernels/runtime/deferred.hpp"

namespace thetafsi {

/// The sum of the entries.
Deferred total(Input<double> x);
/// The number of entries that are zero, negative or NaN.
Deferred count_not_positive(Input<double> x);

/// The sum of w x y. An empty w is 1.
Deferred dot(Input<double> x, Input<double> y, Input<float> w = {});
Deferred dot(Input<float> x, Input<float> y, Input<float> w = {});

/// The square root of the sum of w x x. Weights need no more than single precision.
Deferred norm(Input<float> w, Input<double> x);
Deferred norm(Input<float> w, Input<float> x);

/// The norm of x - y.
Deferred distance(Input<float> w, Input<double> x, Input<double> y);

// The results of the following stay on the device.

void dot(Input<double> x, Input<double> y, Input<float> w, Span<double> product);
void dot(Input<float> x, Input<float> y, Input<float> w, Span<double> product);

/// `result` gets the norm, and then its inverse, or zero if it has none.
void norm(Input<float> w, Input<double> x, Span<double> result);
void norm(Input<float> w, Input<float> x, Span<double> result);

/// The vector work of a conjugate gradient step: x += a p and r -= a ap; and then that norm of r.
void conjugate_gradient_update(Factor a, Input<float> p, Input<float> ap, Input<float> w,
                               Span<float> x, Span<float> r, Span<double> result);

/// products[j] = the sum of w x column_j, in one pass over x. `columns` holds them end to end. An
/// empty w is 1.
void column_dots(Input<float> columns, Input<float> w, Input<float> x, Span<double> products);

}  // namespace thetafsi
