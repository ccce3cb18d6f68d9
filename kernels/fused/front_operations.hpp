#pragma once

// The steps of a solve with FrontalFactors, each for the fronts of one level.

#include "kernels/fused/entries.hpp"
#include "kernels/fused/front_shape.hpp"

namespace thetafsi::fused {

/// Sets each column's number from the right side, and from the borders of the fronts below.
struct GatherShares {
  int rows;
  int first;
  Entries<const float> b;
  Entries<const int> unknowns;
  Entries<const float> scales;
  Entries<const int> starts;
  Entries<const int> shares;
  Entries<float> work;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    team.for_each(first + begin, first + end, [&](int column) {
      float sum = unknowns(column) < 0 ? 0 : scales(column) * b(unknowns(column));
      for (int k = starts(column); k < starts(column + 1); ++k) sum += work(shares(k));
      work(rows + column) = sum;
    });
  }
};

template <class Entry>
struct Tiles {
  static constexpr int n = FrontShape::tile;

  /// A row of a tile, which a GPU reads at once.
  struct alignas(16) Line {
    Entry values[n];
  };

  Entries<const Entry> entries;
  Entries<const float> scales;
  Entries<float> work;
  /// Where the columns' numbers start in `work`.
  int rows;

  [[nodiscard]] THETAFSI_INLINE const Entry* start_of(long tile, int i) const {
    return &entries((tile * n + i) * n);
  }

  [[nodiscard]] THETAFSI_INLINE Line line(long tile, int i) const {
    return *reinterpret_cast<const Line*>(start_of(tile, i));
  }
};

/// On the way up. An item is a row, from `first` on, and a term is one of its tiles.
template <class Entry>
struct FrontRows {
  static constexpr int n = FrontShape::tile;

  Tiles<Entry> tiles;
  int first;
  int has_short_rows;
  Entries<const FrontShape> shapes;
  Entries<const float> signs;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    const auto terms = [&](int index) {
      const FrontShape& shape = shapes(index / n);
      const int up_to_diagonal = index / n - shape.first_row + 1;
      return device::Terms{0, up_to_diagonal < shape.columns ? up_to_diagonal : shape.columns};
    };
    const auto add = [&](int index, int column, float& sum) {
      const FrontShape& shape = shapes(index / n);
      const int tile = shape.place(index / n - shape.first_row, column);
      const auto line = tiles.line(tile, index % n);
      const int at = tiles.rows + n * (shape.first_column + column);
      float part = 0;
      THETAFSI_UNROLL
      for (int j = 0; j < n; ++j) part += float(line.values[j]) * tiles.work(at + j);
      sum += tiles.scales(tile) * part;
    };
    const auto store = [&](int index, float sum) { tiles.work(index) = signs(index) * sum; };
    if (has_short_rows != 0) {
      device::sum_short_rows<float>(team, first + begin, first + end, terms, add, store);
    } else {
      team.template sum_rows<float>(first + begin, first + end, terms, add, store);
    }
  }
};

/// On the way down. An item is a column of tiles, from `first` on, and a term is one of its rows.
template <class Entry>
struct FrontColumns {
  static constexpr int n = FrontShape::tile;

  Tiles<Entry> tiles;
  int first;
  Entries<const FrontShape> shapes;
  Entries<const int> sources;
  Entries<const int> unknowns;
  Entries<const float> scales;
  Entries<float> x;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    using Sums = device::Sums<float, n>;
    team.template sum_rows<Sums>(
        first + begin, first + end,
        [&](int index) {
          const FrontShape& shape = shapes(index);
          return device::Terms{n * (index - shape.first_column), n * shape.rows};
        },
        [&](int index, int row, Sums& sums) {
          const FrontShape& shape = shapes(index);
          const int tile = shape.place(row / n, index - shape.first_column);
          const auto line = tiles.line(tile, row % n);
          const float factor = tiles.scales(tile) * tiles.work(sources(n * shape.first_row + row));
          THETAFSI_UNROLL
          for (int j = 0; j < n; ++j) sums[j] += float(line.values[j]) * factor;
        },
        [&](int index, const Sums& sums) { store(index, sums); });
  }

  template <class Sums>
  THETAFSI_INLINE void store(int index, const Sums& sums) const {
    THETAFSI_UNROLL
    for (int j = 0; j < n; ++j) {
      const int column = n * index + j;
      tiles.work(tiles.rows + column) = sums[j];
      if (unknowns(column) >= 0) x(unknowns(column)) = scales(column) * sums[j];
    }
  }
};

}  // namespace thetafsi::fused
