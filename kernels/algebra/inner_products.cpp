#include "kernels/algebra/inner_products.hpp"

#include <cmath>

#include "kernels/runtime/launch.hpp"

namespace thetafsi {

using device::sum;
using device::view;

namespace detail {

template <class T>
double dot(Input<T> x, Input<T> y) {
  assert(x.size() == y.size());
  const auto xs = view(x);
  const auto ys = view(y);
  return sum(
      "ThetaFSI::vector::dot", x.size(), KOKKOS_LAMBDA(int i) { return xs(i) * ys(i); });
}

template <class T>
double norm(Input<float> w, Input<T> x) {
  assert(w.size() == x.size());
  const auto ws = view(w);
  const auto xs = view(x);
  return std::sqrt(sum(
      "ThetaFSI::vector::norm", x.size(), KOKKOS_LAMBDA(int i) { return ws(i) * xs(i) * xs(i); }));
}

}  // namespace detail

double total(Input<double> x) {
  const auto xs = view(x);
  return sum(
      "ThetaFSI::vector::total", x.size(), KOKKOS_LAMBDA(int i) { return xs(i); });
}

double dot(Input<double> x, Input<double> y) {
  return detail::dot<double>(x, y);
}

double dot(Input<float> x, Input<float> y) {
  return detail::dot<float>(x, y);
}

double norm(Input<float> w, Input<double> x) {
  return detail::norm<double>(w, x);
}

double norm(Input<float> w, Input<float> x) {
  return detail::norm<float>(w, x);
}

double distance(Input<float> w, Input<double> x, Input<double> y) {
  assert(w.size() == x.size() && y.size() == x.size());
  const auto ws = view(w);
  const auto xs = view(x);
  const auto ys = view(y);
  return std::sqrt(sum(
      "ThetaFSI::vector::distance", x.size(), KOKKOS_LAMBDA(int i) {
        const double difference = xs(i) - ys(i);
        return ws(i) * difference * difference;
      }));
}

double conjugate_gradient_update(double a, Input<float> p, Input<float> ap, Input<float> w,
                                 Span<float> x, Span<float> r) {
  const auto ps = view(p);
  const auto aps = view(ap);
  const auto ws = view(w);
  const auto xs = view(x);
  const auto rs = view(r);
  const auto step = static_cast<float>(a);
  return std::sqrt(sum(
      "ThetaFSI::vector::conjugate_gradient_update", x.size(), KOKKOS_LAMBDA(int i) {
        xs(i) += step * ps(i);
        const float residual = rs(i) - step * aps(i);
        rs(i) = residual;
        return ws(i) * residual * residual;
      }));
}

}  // namespace thetafsi
