#include "kernels/algebra/difference_matrix.hpp"

#include "kernels/runtime/launch.hpp"

namespace thetafsi {
namespace detail {

template <int D, class T>
void sum_differences(Input<int> starts, Input<int> indices, Input<float> values,
                     Input<float> row_sums, Input<T> x, Span<T> y) {
  const auto start = device::view(starts);
  const auto index = device::view(indices);
  const auto value = device::view(values);
  const auto row_sum = device::view(row_sums);
  const auto in = device::view(x);
  const auto out = device::view(y);
  const int rows = starts.size() - 1;
  device::for_each(
      "ThetaFSI::DifferenceMatrix::apply", rows,
      KOKKOS_LAMBDA(int row) {
        T sums[D];
        for (int i = 0; i < D; ++i) sums[i] = row_sum(row) * in(D * row + i);
        for (int k = start(row); k < start(row + 1); ++k) {
          for (int i = 0; i < D; ++i)
            sums[i] += value(k) * (in(D * index(k) + i) - in(D * row + i));
        }
        for (int i = 0; i < D; ++i) out(D * row + i) = sums[i];
      },
      1 + D * (values.size() / rows));
}

}  // namespace detail

DifferenceMatrix::DifferenceMatrix(int dim, const CompressedRows& rows)
    : dim_(dim),
      starts_("DifferenceMatrix::starts", rows.starts),
      indices_("DifferenceMatrix::indices", rows.indices),
      values_("DifferenceMatrix::values", rows.values) {
  std::vector<double> sums(rows.starts.size() - 1);
  for (int row = 0; row < length(sums); ++row) {
    for (int k = rows.starts[row]; k < rows.starts[row + 1]; ++k) sums[row] += rows.values[k];
  }
  row_sums_ = {"DifferenceMatrix::row_sums", sums};
}

template <class T>
void DifferenceMatrix::apply(Input<T> x, Span<T> y) const {
  const auto run = dim_ == 2 ? detail::sum_differences<2, T> : detail::sum_differences<3, T>;
  run(starts_, indices_, values_, row_sums_, x, y);
}

template void DifferenceMatrix::apply<float>(Input<float>, Span<float>) const;
template void DifferenceMatrix::apply<double>(Input<double>, Span<double>) const;

}  // namespace thetafsi
