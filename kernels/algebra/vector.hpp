#pragma once

// Vector operations on the device, for float and double. Outputs may be the same as inputs.

#include "kernels/runtime/array.hpp"

namespace thetafsi {

template <class T>
void fill(Span<T> y, double value);

/// y = a x.
template <class T>
void scale(double a, Input<T> x, Span<T> y);

template <class T>
void copy(Input<T> x, Span<T> y) {
  scale(1, x, y);
}

/// z = a x + b y.
template <class T>
void combine(double a, Input<T> x, double b, Input<T> y, Span<T> z);

/// y += a x.
template <class T>
void add(double a, Input<T> x, Span<T> y) {
  combine(a, x, 1, y, y);
}

/// z = a w x + b y, entry by entry.
template <class T>
void multiply_add(double a, Input<T> w, Input<T> x, double b, Input<T> y, Span<T> z);

/// y = a x in single precision. Entries below 1e-28 become zero: subnormal numbers are slow.
void narrow(double a, Input<double> x, Span<float> y);
void narrow(double a, Input<float> x, Span<float> y);

/// z = a (x - y), narrowed likewise.
void narrow_difference(double a, Input<double> x, Input<double> y, Span<float> z);

/// y += a x in double precision.
void add_widened(double a, Input<float> x, Span<double> y);

/// The vector work of a Chebyshev step, for the product ax = A x:
/// d = keep d + gain inverse_diagonal (b - ax), then x += d. An empty `ax` stands for x = 0.
void chebyshev_update(double keep, double gain, Input<float> inverse_diagonal, Input<float> b,
                      Input<float> ax, Span<float> d, Span<float> x);

}  // namespace thetafsi
