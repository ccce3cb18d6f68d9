#include "kernels/algebra/block_matrix.hpp"

#include "kernels/fused/operations.hpp"
#ifndef THETAFSI_GPU
#include "kernels/runtime/pack.hpp"
#endif

namespace thetafsi {

static_assert(BlockMatrix::height == fused::BlockProduct::n);

#ifndef THETAFSI_GPU
namespace {

/// A column of a block is read with the number after it, which the sum's last lane discards.
void multiply_by_columns(const fused::BlockProduct& product, int row) {
  constexpr long n = BlockMatrix::height;
  using Column = simd::Types<float>::Half;
  Column sums[n] = {};
  for (auto [k, end] = product.pattern(row); k < end; ++k) {
    for (int j = 0; j < n; ++j) {
      sums[j] += simd::load<Column>(&product.values((k * n + j) * n)) *
                 product.x(n * product.pattern.indices(k) + j);
    }
  }
  product.store(row, sums[0] + sums[1] + sums[2]);
}

}  // namespace
#endif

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
  const fused::BlockProduct product{float(keep), {starts_, indices_}, values_, x, y};
  const char* label = "ThetaFSI::BlockMatrix::apply";
  const auto cost = static_cast<int>(1 + values_.count() / rows / 2);
#ifndef THETAFSI_GPU
  if (fused::is_cpu_loop()) {
    device::for_each(
        label, rows, [product](int row) { multiply_by_columns(product, row); }, cost);
    return;
  }
#endif
  fused::enqueue(label, product, {rows, cost, height}, {fused::reads_any(x), fused::writes_own(y)});
}

}  // namespace thetafsi
