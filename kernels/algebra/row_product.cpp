#include "kernels/algebra/row_product.hpp"

#include "kernels/fused/operations.hpp"
#ifndef THETAFSI_GPU
#include "kernels/algebra/component_matrix.hpp"
#include "kernels/runtime/pack.hpp"
#endif

namespace thetafsi {
namespace {

/// Each thread should have a few entries of a row to read.
fused::RowTeam team_for(int entries_per_row) {
  if (entries_per_row < device::lanes_per_row) return fused::RowTeam::thread;
  return entries_per_row < 64 * device::lanes_per_row ? fused::RowTeam::lanes
                                                      : fused::RowTeam::block;
}

#ifndef THETAFSI_GPU
/// A node's components are read with the numbers after them, which the sum's last lanes discard.
/// The last node of x has none after it, and can only be the last of a row.
template <int C>
void multiply_by_nodes(const fused::RowProduct<float, C>& product, long size_of_x, int row) {
  using Node = simd::Types<float>::Half;
  constexpr int stride = ComponentMatrix::stride;
  const auto& indices = product.pattern.indices;
  const auto [begin, end] = product.pattern(row);
  if (begin == end || C * long{indices(end - 1)} + simd::slot_size > size_of_x)
    return product.run(device::OneThread(), row, row + 1);
  const auto term = [&](int at) {
    return product.values(at) * simd::load<Node>(&product.x(C * long{indices(at)}));
  };
  Node sums[stride] = {};
  int k = begin;
  for (; k + stride <= end; k += stride) {
    THETAFSI_UNROLL
    for (int j = 0; j < stride; ++j) sums[j] += term(k + j);
  }
  for (; k < end; ++k) sums[0] += term(k);
  product.store(row, (sums[0] + sums[1]) + (sums[2] + sums[3]));
}
#endif

template <class T, int C>
void multiply(const char* label, const Rows<T>& rows, T a, Input<T> x, T keep, Input<T> b,
              Span<T> y) {
  const int count = rows.starts.size() - 1;
  const int per_row = rows.values.size() / count;
  const int cost = 1 + (C == 1 ? 1 : 2) * per_row;
  const fused::RowProduct<T, C> product{
      fused::is_cpu_loop() ? fused::RowTeam::thread : team_for(per_row),
      a,
      keep,
      {rows.starts, rows.indices},
      rows.values,
      rows.list != nullptr ? rows.list->nodes() : Input<int>(),
      x,
      b,
      y};
#ifndef THETAFSI_GPU
  if constexpr (C > 1 && std::is_same_v<T, float>) {
    if (fused::is_cpu_loop()) {
      device::for_each(
          label, count,
          [product, size = x.count()](int row) { multiply_by_nodes(product, size, row); }, cost);
      return;
    }
  }
#endif
  if (rows.list != nullptr) {
    y = rows.list->reach(y);
    if (!b.empty()) b = rows.list->reach(b);
  }
  fused::run(label, product,
             rows.list != nullptr ? rows.list->items(cost) : fused::Items{count, cost, C},
             {fused::reads_any(rows.values), fused::reads_any(x), fused::reads_own(b),
              fused::writes_own(y)});
}

}  // namespace

template <class T>
void multiply_rows(const char* label, const Rows<T>& rows, int components, double a, Input<T> x,
                   double keep, Input<T> b, Span<T> y) {
  if (rows.starts.size() < 2) return;
  const auto run =
      components == 1 ? multiply<T, 1> : (components == 2 ? multiply<T, 2> : multiply<T, 3>);
  run(label, rows, T(a), x, T(keep), keep == 0 ? Input<T>() : b, y);
}

template void multiply_rows<float>(const char*, const Rows<float>&, int, double, Input<float>,
                                   double, Input<float>, Span<float>);
template void multiply_rows<double>(const char*, const Rows<double>&, int, double, Input<double>,
                                    double, Input<double>, Span<double>);

}  // namespace thetafsi
