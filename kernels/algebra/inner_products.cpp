#include "kernels/algebra/inner_products.hpp"

#include "kernels/fused/operations.hpp"
#include "kernels/runtime/stream.hpp"

namespace thetafsi {
namespace {

using fused::reads_own;

/// A sum over vectors of `size` entries, which is yet to be taken.
template <class Summand>
struct Reduction {
  void into(Span<double> result, fused::Footprint footprint) const {
#ifndef THETAFSI_GPU
    if (fused::is_cpu_loop()) {
      device::sum_over_pieces(label, size, 1, result.data(),
                              [this](int begin, int end, double* sum) {
                                const Summand local = summand;
                                *sum = local.sum(device::OneThread(), begin, end);
                              });
      return;
    }
#endif
    const Span<double> accumulator = fused::scratch().take_accumulators(1);
    footprint.add(fused::writes_any(accumulator));
    fused::enqueue(label, fused::Accumulate<Summand>{summand, accumulator}, {size}, footprint);
    fused::collect(accumulator, result.first(1));
  }

  [[nodiscard]] Deferred to_host(const fused::Footprint& footprint) const {
    if (fused::is_cpu_loop()) {
      double sum = 0;
      into({&sum, 1}, footprint);
      return sum;
    }
    const device::Result result = device::expect_result();
    into(result.place, footprint);
    return result.value;
  }

  const char* label;
  int size;
  Summand summand;
};

template <class T>
Reduction<fused::Dot<T>> product_of(Input<T> x, Input<T> y, Input<float> w) {
  assert(x.size() == y.size() && (w.empty() || w.size() == x.size()));
  return {"ThetaFSI::vector::dot", x.size(), {w, x, y}};
}

template <class T>
Reduction<fused::Square<T>> square_of(Input<float> w, Input<T> x) {
  assert(w.size() == x.size());
  return {"ThetaFSI::vector::norm", x.size(), {w, x}};
}

void take_root(Span<double> result) {
  fused::run_whole("ThetaFSI::vector::root", fused::Root{result}, {fused::writes_any(result)});
}

template <class T>
void store_norm(Input<float> w, Input<T> x, Span<double> result) {
  square_of<T>(w, x).into(result, {reads_own(w), reads_own(x)});
  take_root(result);
}

}  // namespace

Deferred total(Input<double> x) {
  return Reduction<fused::Total>{"ThetaFSI::vector::total", x.size(), {x}}.to_host({reads_own(x)});
}

Deferred count_not_positive(Input<double> x) {
  return Reduction<fused::NotPositive>{"ThetaFSI::vector::count", x.size(), {x}}.to_host(
      {reads_own(x)});
}

Deferred dot(Input<double> x, Input<double> y, Input<float> w) {
  return product_of<double>(x, y, w).to_host({reads_own(w), reads_own(x), reads_own(y)});
}

Deferred dot(Input<float> x, Input<float> y, Input<float> w) {
  return product_of<float>(x, y, w).to_host({reads_own(w), reads_own(x), reads_own(y)});
}

void dot(Input<double> x, Input<double> y, Input<float> w, Span<double> product) {
  product_of<double>(x, y, w).into(product, {reads_own(w), reads_own(x), reads_own(y)});
}

void dot(Input<float> x, Input<float> y, Input<float> w, Span<double> product) {
  product_of<float>(x, y, w).into(product, {reads_own(w), reads_own(x), reads_own(y)});
}

Deferred norm(Input<float> w, Input<double> x) {
  return root_of(square_of<double>(w, x).to_host({reads_own(w), reads_own(x)}));
}

Deferred norm(Input<float> w, Input<float> x) {
  return root_of(square_of<float>(w, x).to_host({reads_own(w), reads_own(x)}));
}

void norm(Input<float> w, Input<double> x, Span<double> result) {
  store_norm<double>(w, x, result);
}

void norm(Input<float> w, Input<float> x, Span<double> result) {
  store_norm<float>(w, x, result);
}

Deferred distance(Input<float> w, Input<double> x, Input<double> y) {
  assert(w.size() == x.size() && y.size() == x.size());
  const Reduction<fused::SquaredDistance> square{"ThetaFSI::vector::distance", x.size(), {w, x, y}};
  return root_of(square.to_host({reads_own(w), reads_own(x), reads_own(y)}));
}

void conjugate_gradient_update(Factor a, Input<float> p, Input<float> ap, Input<float> w,
                               Span<float> x, Span<float> r, Span<double> result) {
  const Reduction<fused::Descend> square{
      "ThetaFSI::vector::conjugate_gradient_update", x.size(), {a, p, ap, w, x, r}};
  square.into(result, {fused::reads_any(a), reads_own(p), reads_own(ap), reads_own(w),
                       fused::writes_own(x), fused::writes_own(r)});
  take_root(result);
}

}  // namespace thetafsi
