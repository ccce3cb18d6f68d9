#include "kernels/algebra/vector.hpp"

#include "kernels/fused/operations.hpp"

namespace thetafsi {

using fused::reads_any;
using fused::reads_own;
using fused::run;
using fused::writes_own;

template <class T>
void fill(Span<T> y, double value) {
  run("ThetaFSI::vector::fill", fused::Fill<T>{T(value), y}, {y.size()}, {writes_own(y)});
}

void assign(const std::vector<double>& values, Span<double> y) {
  assert(length(values) == y.size());
  for (int first = 0; first < y.size(); first += fused::Assign::capacity) {
    const Span<double> part = y.part(first, std::min(fused::Assign::capacity, y.size() - first));
    fused::Assign operation{{}, part};
    std::copy_n(values.begin() + first, part.size(), operation.values);
    run("ThetaFSI::vector::assign", operation, {part.size()}, {writes_own(part)});
  }
}

template <class T>
void scale(Factor a, Input<T> x, Span<T> y) {
  assert(x.size() == y.size());
  run("ThetaFSI::vector::scale", fused::Scale<T>{a, x, y}, {y.size()},
      {reads_any(a), reads_own(x), writes_own(y)});
}

template <class T>
void combine(double a, Input<T> x, Factor b, Input<T> y, Span<T> z) {
  assert(x.size() == z.size() && y.size() == z.size());
  run("ThetaFSI::vector::combine", fused::Combine<T>{T(a), b, x, y, z}, {z.size()},
      {reads_any(b), reads_own(x), reads_own(y), writes_own(z)});
}

template <class T>
void multiply_add(double a, Input<T> w, Input<T> x, double b, Input<T> y, Span<T> z) {
  assert(w.size() == z.size() && x.size() == z.size() && y.size() == z.size());
  run("ThetaFSI::vector::multiply_add", fused::MultiplyAdd<T>{T(a), T(b), w, x, y, z}, {z.size()},
      {reads_own(w), reads_own(x), reads_own(y), writes_own(z)});
}

void add_widened(Factor a, Input<float> x, Span<double> y) {
  assert(x.size() == y.size());
  run("ThetaFSI::vector::add_widened", fused::AddWidened{a, x, y}, {y.size()},
      {reads_any(a), reads_own(x), writes_own(y)});
}

namespace {

template <class T>
void narrow_from(Factor a, Input<T> x, Span<float> y) {
  assert(x.size() == y.size());
  run("ThetaFSI::vector::narrow", fused::Narrow<T>{a, x, y}, {y.size()},
      {reads_any(a), reads_own(x), writes_own(y)});
}

}  // namespace

void narrow(Factor a, Input<double> x, Span<float> y) {
  narrow_from<double>(a, x, y);
}

void narrow(Factor a, Input<float> x, Span<float> y) {
  narrow_from<float>(a, x, y);
}

void narrow_difference(Factor a, Input<double> x, Input<double> y, Span<float> z) {
  assert(x.size() == z.size() && y.size() == z.size());
  run("ThetaFSI::vector::narrow_difference", fused::NarrowDifference{a, x, y, z}, {z.size()},
      {reads_any(a), reads_own(x), reads_own(y), writes_own(z)});
}

void relax(const Relaxation& step, Input<float> ax, Input<float> x, Input<float> before,
           Span<float> next) {
  run("ThetaFSI::vector::relax",
      fused::Relax{float(step.keep), float(step.gain), step.weights, step.b, ax, x, before, next},
      {next.size()},
      {reads_own(step.weights), reads_own(step.b), reads_own(ax), reads_own(x), reads_own(before),
       writes_own(next)});
}

#define THETAFSI_INSTANTIATE(T)                                          \
  template void fill(Span<T>, double);                                   \
  template void scale<T>(Factor, Input<T>, Span<T>);                     \
  template void combine<T>(double, Input<T>, Factor, Input<T>, Span<T>); \
  template void multiply_add<T>(double, Input<T>, Input<T>, double, Input<T>, Span<T>);
THETAFSI_INSTANTIATE(float)
THETAFSI_INSTANTIATE(double)
#undef THETAFSI_INSTANTIATE

}  // namespace thetafsi
