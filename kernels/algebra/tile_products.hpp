#pragma once

// The two products of FrontalFactors. A GPU thread takes one row or column. A CPU thread takes all
// those of a tile at once.

#include "kernels/algebra/frontal_factors.hpp"
#include "kernels/runtime/launch.hpp"
#ifndef THETAFSI_GPU
#include "kernels/runtime/pack.hpp"
#endif

namespace thetafsi::detail {

template <class Entry>
struct Tiles {
  static constexpr int n = FrontalFactors::tile;
  using Shape = FrontalFactors::Shape;

  device::View<const Entry> entries;
  device::View<const float> scales;
  device::View<float> work;
  /// Where the columns' numbers start in `work`.
  int rows;

  [[nodiscard]] KOKKOS_FUNCTION int place(const Shape& shape, int row, int column) const {
    return shape.first_tile + column * shape.rows - column * (column + 1) / 2 + row;
  }

  [[nodiscard]] KOKKOS_FUNCTION const Entry* line(int tile, int i) const {
    return &entries((tile * n + i) * n);
  }
};

template <class Entry>
struct RowProduct {
  static constexpr int n = FrontalFactors::tile;
  Tiles<Entry> tiles;
  device::View<const FrontalFactors::Shape> shapes;
  device::View<const float> signs;

  KOKKOS_FUNCTION void one(int index) const {
    const FrontalFactors::Shape shape = shapes(index / n);
    const int row = index / n - shape.first_row;
    float sum = 0;
    for (int column = 0; column < shape.columns && column <= row; ++column) {
      const int tile = tiles.place(shape, row, column);
      const Entry* line = tiles.line(tile, index % n);
      const int first = tiles.rows + n * (shape.first_column + column);
      float part = 0;
      for (int j = 0; j < n; ++j) part += float(line[j]) * tiles.work(first + j);
      sum += tiles.scales(tile) * part;
    }
    tiles.work(index) = signs(index) * sum;
  }

#ifndef THETAFSI_GPU
  void all(int index) const {
    using Pack = simd::Pack<float>;
    const FrontalFactors::Shape shape = shapes(index);
    const int row = index - shape.first_row;
    const float* x = &tiles.work(tiles.rows + n * shape.first_column);
    Pack sums[n] = {};
    for (int column = 0; column < std::min(shape.columns, row + 1); ++column, x += n) {
      const int tile = tiles.place(shape, row, column);
      const Entry* lines = tiles.line(tile, 0);
      // Too many columns of tiles are read side by side for the processor to foresee them.
      simd::prefetch(lines + std::ptrdiff_t{2} * n * n, n * n);
      const Pack scaled = tiles.scales(tile) * simd::load<Pack>(x);
      THETAFSI_UNROLL
      for (long i = 0; i < n; ++i) sums[i] += simd::widen(lines + n * i) * scaled;
    }
    const Pack result = simd::load<Pack>(&signs(n * index)) * simd::totals(sums);
    std::memcpy(&tiles.work(n * index), &result, sizeof result);
  }
#endif
};

template <class Entry>
struct ColumnProduct {
  static constexpr int n = FrontalFactors::tile;
  Tiles<Entry> tiles;
  device::View<const FrontalFactors::Shape> shapes;
  device::View<const int> sources;
  device::View<const int> unknowns;
  device::View<const float> scales;
  device::View<float> x;

  KOKKOS_FUNCTION void one(int index) const {
    const FrontalFactors::Shape shape = shapes(index / n);
    const int column = index / n - shape.first_column;
    float sum = 0;
    for (int row = column; row < shape.rows; ++row) {
      const int tile = tiles.place(shape, row, column);
      float part = 0;
      for (int i = 0; i < n; ++i) {
        part += float(tiles.line(tile, i)[index % n]) *
                tiles.work(sources(n * (shape.first_row + row) + i));
      }
      sum += tiles.scales(tile) * part;
    }
    store(index, sum);
  }

#ifndef THETAFSI_GPU
  void all(int index) const {
    using Pack = simd::Pack<float>;
    const FrontalFactors::Shape shape = shapes(index);
    const int column = index - shape.first_column;
    const float* work = tiles.work.data();
    Pack sum{};
    for (int row = column; row < shape.rows; ++row) {
      const int tile = tiles.place(shape, row, column);
      const Entry* lines = tiles.line(tile, 0);
      const int* source = &sources(n * (shape.first_row + row));
      simd::prefetch(lines + std::ptrdiff_t{8} * n * n, n * n);
      Pack parts[2] = {};
      THETAFSI_UNROLL
      for (long i = 0; i < n; ++i) parts[i % 2] += simd::widen(lines + n * i) * work[source[i]];
      sum += tiles.scales(tile) * (parts[0] + parts[1]);
    }
    for (int j = 0; j < n; ++j) store(n * index + j, sum[j]);
  }
#endif

  KOKKOS_FUNCTION void store(int column, float value) const {
    tiles.work(tiles.rows + column) = value;
    if (unknowns(column) >= 0) x(unknowns(column)) = scales(column) * value;
  }
};

template <class Product>
struct OneOfTile {
  Product product;
  int first;
  KOKKOS_FUNCTION void operator()(int task) const { product.one(first + task); }
};

/// For the rows or columns of tiles from `begin` to `end`, which hold so many entries.
template <class Product>
void for_each_tile(const char* label, int begin, int end, [[maybe_unused]] long entries,
                   const Product& product) {
#ifndef THETAFSI_GPU
  if (device::start().loop == device::Loop::cpu) {
    // Long runs of neighbours keep the memory streaming.
    const int count = std::min(end - begin, 8 * device::start().threads);
    device::for_each_task(label, count, entries / 2, [=](int task) {
      const auto start = [=](long k) {
        return begin + static_cast<int>(k * (end - begin) / count);
      };
      for (int index = start(task), last = start(task + 1); index < last; ++index)
        product.all(index);
    });
    return;
  }
#endif
  device::for_each_thread(label, FrontalFactors::tile * (end - begin),
                          OneOfTile<Product>{product, FrontalFactors::tile * begin});
}

}  // namespace thetafsi::detail
