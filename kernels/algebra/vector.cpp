#include "kernels/algebra/vector.hpp"

#include "kernels/runtime/launch.hpp"

namespace thetafsi {

using device::for_each;
using device::view;

template <class T>
void fill(Span<T> y, double value) {
  const auto ys = view(y);
  const auto constant = T(value);
  for_each(
      "ThetaFSI::vector::fill", y.size(), KOKKOS_LAMBDA(int i) { ys(i) = constant; });
}

template <class T>
void scale(double a, Input<T> x, Span<T> y) {
  assert(x.size() == y.size());
  const auto xs = view(x);
  const auto ys = view(y);
  const auto factor = T(a);
  for_each(
      "ThetaFSI::vector::scale", y.size(), KOKKOS_LAMBDA(int i) { ys(i) = factor * xs(i); });
}

template <class T>
void combine(double a, Input<T> x, double b, Input<T> y, Span<T> z) {
  assert(x.size() == z.size() && y.size() == z.size());
  const auto xs = view(x);
  const auto ys = view(y);
  const auto zs = view(z);
  const auto of_x = T(a);
  const auto of_y = T(b);
  for_each(
      "ThetaFSI::vector::combine", z.size(),
      KOKKOS_LAMBDA(int i) { zs(i) = of_x * xs(i) + of_y * ys(i); });
}

template <class T>
void multiply_add(double a, Input<T> w, Input<T> x, double b, Input<T> y, Span<T> z) {
  assert(w.size() == z.size() && x.size() == z.size() && y.size() == z.size());
  const auto ws = view(w);
  const auto xs = view(x);
  const auto ys = view(y);
  const auto zs = view(z);
  const auto of_x = T(a);
  const auto of_y = T(b);
  for_each(
      "ThetaFSI::vector::multiply_add", z.size(),
      KOKKOS_LAMBDA(int i) { zs(i) = of_x * ws(i) * xs(i) + of_y * ys(i); });
}

void add_widened(double a, Input<float> x, Span<double> y) {
  assert(x.size() == y.size());
  const auto xs = view(x);
  const auto ys = view(y);
  for_each(
      "ThetaFSI::vector::add_widened", y.size(), KOKKOS_LAMBDA(int i) { ys(i) += a * xs(i); });
}

namespace detail {

template <class T>
KOKKOS_INLINE_FUNCTION float narrowed(T value) {
  constexpr T smallest = 1e-28;
  const T size = value < -value ? -value : value;
  return static_cast<float>(size < smallest ? 0 : value);
}

template <class T>
void narrow(double a, Input<T> x, Span<float> y) {
  assert(x.size() == y.size());
  const auto xs = view(x);
  const auto ys = view(y);
  const auto factor = T(a);
  for_each(
      "ThetaFSI::vector::narrow", y.size(),
      KOKKOS_LAMBDA(int i) { ys(i) = narrowed(factor * xs(i)); });
}

}  // namespace detail

void narrow(double a, Input<double> x, Span<float> y) {
  detail::narrow<double>(a, x, y);
}

void narrow(double a, Input<float> x, Span<float> y) {
  detail::narrow<float>(a, x, y);
}

void narrow_difference(double a, Input<double> x, Input<double> y, Span<float> z) {
  assert(x.size() == z.size() && y.size() == z.size());
  const auto xs = view(x);
  const auto ys = view(y);
  const auto zs = view(z);
  for_each(
      "ThetaFSI::vector::narrow_difference", z.size(),
      KOKKOS_LAMBDA(int i) { zs(i) = detail::narrowed(a * (xs(i) - ys(i))); });
}

void chebyshev_update(double keep, double gain, Input<float> inverse_diagonal, Input<float> b,
                      Input<float> ax, Span<float> d, Span<float> x) {
  const auto ws = view(inverse_diagonal);
  const auto bs = view(b);
  const auto axs = view(ax);
  const auto ds = view(d);
  const auto xs = view(x);
  const auto of_d = static_cast<float>(keep);
  const auto of_r = static_cast<float>(gain);
  if (ax.empty()) {
    for_each(
        "ThetaFSI::vector::chebyshev_start", x.size(),
        KOKKOS_LAMBDA(int i) { xs(i) = ds(i) = of_r * ws(i) * bs(i); });
    return;
  }
  for_each(
      "ThetaFSI::vector::chebyshev_update", x.size(), KOKKOS_LAMBDA(int i) {
        ds(i) = of_d * ds(i) + of_r * ws(i) * (bs(i) - axs(i));
        xs(i) += ds(i);
      });
}

#define THETAFSI_INSTANTIATE(T)                                          \
  template void fill(Span<T>, double);                                   \
  template void scale<T>(double, Input<T>, Span<T>);                     \
  template void combine<T>(double, Input<T>, double, Input<T>, Span<T>); \
  template void multiply_add<T>(double, Input<T>, Input<T>, double, Input<T>, Span<T>);
THETAFSI_INSTANTIATE(float)
THETAFSI_INSTANTIATE(double)
#undef THETAFSI_INSTANTIATE

}  // namespace thetafsi
