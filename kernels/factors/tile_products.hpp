#pragma once

// The two products of FrontalFactors on the CPU loop, where a thread takes whole tiles.

#include "kernels/fused/front_operations.hpp"
#include "kernels/runtime/pack.hpp"

namespace thetafsi::detail {

template <class Entry>
void multiply_tiles(const fused::FrontRows<Entry>& product, int index) {
  constexpr int n = fused::FrontShape::tile;
  using Pack = simd::Pack<float>;
  const fused::Tiles<Entry>& tiles = product.tiles;
  const fused::FrontShape shape = product.shapes(index);
  const int row = index - shape.first_row;
  const float* x = &tiles.work(tiles.rows + n * shape.first_column);
  Pack sums[n] = {};
  for (int column = 0; column < std::min(shape.columns, row + 1); ++column, x += n) {
    const int tile = shape.place(row, column);
    const Entry* lines = tiles.start_of(tile, 0);
    // Too many columns of tiles are read side by side for the processor to foresee them.
    simd::prefetch(lines + std::ptrdiff_t{2} * n * n, n * n);
    const Pack scaled = tiles.scales(tile) * simd::load<Pack>(x);
    THETAFSI_UNROLL
    for (long i = 0; i < n; ++i) sums[i] += simd::widen(lines + n * i) * scaled;
  }
  const Pack result = simd::load<Pack>(&product.signs(n * index)) * simd::totals(sums);
  std::memcpy(&tiles.work(n * index), &result, sizeof result);
}

template <class Entry>
void multiply_tiles(const fused::FrontColumns<Entry>& product, int index) {
  constexpr int n = fused::FrontShape::tile;
  using Pack = simd::Pack<float>;
  const fused::Tiles<Entry>& tiles = product.tiles;
  const fused::FrontShape shape = product.shapes(index);
  const int column = index - shape.first_column;
  const float* work = &tiles.work(0);
  Pack sum{};
  for (int row = column; row < shape.rows; ++row) {
    const int tile = shape.place(row, column);
    const Entry* lines = tiles.start_of(tile, 0);
    const int* source = &product.sources(n * (shape.first_row + row));
    simd::prefetch(lines + std::ptrdiff_t{8} * n * n, n * n);
    Pack parts[2] = {};
    THETAFSI_UNROLL
    for (long i = 0; i < n; ++i) parts[i % 2] += simd::widen(lines + n * i) * work[source[i]];
    sum += tiles.scales(tile) * (parts[0] + parts[1]);
  }
  product.store(index, sum);
}

/// For the rows or columns of tiles from `begin` to `end`, which hold so many entries.
template <class Product>
void for_each_tile(const char* label, int begin, int end, long entries, const Product& product) {
  // Long runs of neighbours keep the memory streaming.
  const int count = std::min(end - begin, 8 * device::start().threads);
  device::for_each_task(label, count, entries / 2, [=](int task) {
    const auto start = [=](long k) { return begin + static_cast<int>(k * (end - begin) / count); };
    for (int index = start(task), last = start(task + 1); index < last; ++index)
      multiply_tiles(product, index);
  });
}

}  // namespace thetafsi::detail
