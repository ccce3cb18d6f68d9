#pragma once

// Vector operations on the device, for float and double. Outputs may be the same as inputs.

#include "kernels/fused/factor.hpp"

namespace thetafsi {

template <class T>
void fill(Span<T> y, double value);

/// Like an upload of a few numbers, but the host does not wait.
void assign(const std::vector<double>& values, Span<double> y);

/// y = a x.
template <class T>
void scale(Factor a, Input<T> x, Span<T> y);

template <class T>
void copy(Input<T> x, Span<T> y) {
  scale(1, x, y);
}

/// z = a x + b y.
template <class T>
void combine(double a, Input<T> x, Factor b, Input<T> y, Span<T> z);

/// y += a x.
template <class T>
void add(double a, Input<T> x, Span<T> y) {
  combine(a, x, 1, y, y);
}

/// z = a w x + b y, entry by entry.
template <class T>
void multiply_add(double a, Input<T> w, Input<T> x, double b, Input<T> y, Span<T> z);

/// y = a x in single precision. Entries below 1e-28 become zero: subnormal numbers are slow.
void narrow(Factor a, Input<double> x, Span<float> y);
void narrow(Factor a, Input<float> x, Span<float> y);

/// z = a (x - y), narrowed likewise.
void narrow_difference(Factor a, Input<double> x, Input<double> y, Span<float> z);

/// y += a x in double precision.
void add_widened(Factor a, Input<float> x, Span<double> y);

/// A step of Chebyshev's or Jacobi's iteration for A x = b.
struct Relaxation {
  double keep;
  double gain;
  Input<float> weights;
  Input<float> b;
};

/// next = x + keep (x - before) + gain weights (b - ax), for the product ax = A x. Empty vectors
/// are zero. If `next` is not x, the step can share a launch with a sparse product.
void relax(const Relaxation& step, Input<float> ax, Input<float> x, Input<float> before,
           Span<float> next);

}  // namespace thetafsi
