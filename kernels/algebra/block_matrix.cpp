#include "kernels/algebra/block_matrix.hpp"

#include "kernels/runtime/launch.hpp"
#ifndef THETAFSI_GPU
#include "kernels/runtime/pack.hpp"
#endif

namespace thetafsi {
namespace detail {

struct BlockProduct {
  static constexpr long n = BlockMatrix::height;
  device::View<const int> starts;
  device::View<const int> indices;
  device::View<const float> values;
  device::View<const float> x;
  device::View<float> y;
  float keep;

  KOKKOS_FUNCTION void operator()(int row) const {
    float sum[n] = {};
    for (int k = starts(row); k < starts(row + 1); ++k) {
      for (int j = 0; j < n; ++j) {
        for (int i = 0; i < n; ++i) sum[i] += values((k * n + j) * n + i) * x(n * indices(k) + j);
      }
    }
    store(row, sum);
  }

#ifndef THETAFSI_GPU
  /// A column of a block is read with the number after it, which the sum's last lane discards.
  void by_columns(int row) const {
    using Column = simd::Types<float>::Half;
    Column sums[n] = {};
    for (int k = starts(row); k < starts(row + 1); ++k) {
      for (int j = 0; j < n; ++j) {
        sums[j] += simd::load<Column>(&values((k * n + j) * n)) * x(n * indices(k) + j);
      }
    }
    store(row, sums[0] + sums[1] + sums[2]);
  }
#endif

  template <class Sums>
  KOKKOS_FUNCTION void store(int row, const Sums& sum) const {
    for (int i = 0; i < n; ++i)
      y(n * row + i) = keep == 0 ? sum[i] : sum[i] + keep * y(n * row + i);
  }
};

}  // namespace detail

BlockMatrix::BlockMatrix(const std::string& label, const CompressedRows& rows) {
  std::vector<int> starts{0};
  std::vector<int> indices;
  std::vector<float> values;
  std::vector<int> block_of(rows.columns / height, -1);
  for (int row = 0; row + 1 < length(rows.starts); ++row) {
    for (int k = rows.starts[row]; k < rows.starts[row + 1]; ++k) {
      int& block = block_of[rows.indices[k] / height];
      if (block < starts.back()) {
        block = length(indices);
        indices.push_back(rows.indices[k] / height);
        values.resize(indices.size() * height * height);
      }
      values[(long{block} * height + rows.indices[k] % height) * height + row % height] =
          static_cast<float>(rows.values[k]);
    }
    if (row % height == height - 1) starts.push_back(length(indices));
  }
  values.push_back(0);
  starts_ = {label + "::starts", starts};
  indices_ = {label + "::indices", indices};
  values_ = {label + "::values", values};
}

void BlockMatrix::apply(Input<float> x, Span<float> y, double keep) const {
  const int rows = starts_.size() - 1;
  assert(y.size() == height * rows);
  const detail::BlockProduct product{device::view(starts_), device::view(indices_),
                                     device::view(values_), device::view(x),
                                     device::view(y),       static_cast<float>(keep)};
  const char* label = "ThetaFSI::BlockMatrix::apply";
#ifndef THETAFSI_GPU
  if (device::start().loop == device::Loop::cpu) {
    device::for_each(
        label, rows, [product](int row) { product.by_columns(row); },
        1 + values_.size() / rows / 2);
    return;
  }
#endif
  device::for_each_thread(label, rows, product);
}

}  // namespace thetafsi
