#include "kernels/factors/rounded_tiles.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace thetafsi {
namespace {

constexpr int tile_side = FrontalFactors::tile;
constexpr int tile_entries = tile_side * tile_side;

long tiles_before(const Front& front, long column) {
  return column * FrontalFactors::tiles_for(front.size()) - column * (column - 1) / 2;
}

long tile_bytes(FactorPrecision precision) {
  const long entry = precision == FactorPrecision::single ? sizeof(float) : sizeof(std::int16_t);
  return tile_entries * entry;
}

template <class Entry>
void round_column(const Front& front, int column, const double* entries, Entry* rounded,
                  float* scales) {
  const int size = front.size();
  const int width = std::min(tile_side, length(front.own) - tile_side * column);
  for (int row = tile_side * column; row < size; row += tile_side) {
    double values[tile_entries] = {};
    double largest = std::numeric_limits<float>::min();
    for (int j = 0; j < width; ++j) {
      const double* from = entries + long{tile_side * column + j} * size + row;
      for (int i = 0; i < std::min(tile_side, size - row); ++i) {
        values[tile_side * i + j] = from[i];
        largest = std::max(largest, std::abs(from[i]));
      }
    }
    const double gain = std::numeric_limits<std::int16_t>::max() / largest;
    // The diagonal is of size 1. Far smaller scales would make subnormal numbers, which are slow.
    *scales++ = largest < 1e-10 ? 0 : float(1 / gain);
    for (const double value : values) {
      const double scaled = std::abs(value) < 1e-12 * largest ? 0 : gain * value;
      *rounded++ = static_cast<Entry>(std::is_integral_v<Entry> ? std::rint(scaled) : scaled);
    }
  }
}

}  // namespace

RoundedTiles::RoundedTiles(long count, FactorPrecision precision)
    : precision_(precision),
      entries_(::operator new(count* tile_bytes(precision))),
      scales_(count) {}

long RoundedTiles::count_of(const Front& front) {
  return front.is_open ? 0 : tiles_before(front, FrontalFactors::tiles_for(length(front.own)));
}

void RoundedTiles::round(const Front& front, int column, const double* entries, long first) {
  const long tile = first + tiles_before(front, column);
  if (precision_ == FactorPrecision::single) {
    round_column(front, column, entries, static_cast<float*>(entries_.get()) + tile * tile_entries,
                 &scales_[tile]);
  } else {
    round_column(front, column, entries,
                 static_cast<std::int16_t*>(entries_.get()) + tile * tile_entries, &scales_[tile]);
  }
}

void RoundedTiles::upload(long first, void* entries, Span<float> scales) const {
  const long bytes = tile_bytes(precision_);
  detail::copy_to_device(entries, static_cast<const char*>(entries_.get()) + first * bytes,
                         scales.count() * bytes);
  detail::copy_to_device(scales.data(), scales_.data() + first, scales.count() * sizeof(float));
}

}  // namespace thetafsi
