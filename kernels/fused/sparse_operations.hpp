#pragma once

// Products with matrices in compressed rows. On a GPU, several threads share a row, so that they
// read its entries together.

#include "kernels/fused/entries.hpp"

namespace thetafsi::fused {

/// Where the entries of each row are.
struct Pattern {
  Entries<const int> starts;
  Entries<const int> indices;

  THETAFSI_INLINE device::Terms operator()(int row) const { return {starts(row), starts(row + 1)}; }
};

/// Who shares the entries of a row.
enum class RowTeam { thread, lanes, block };

/// y = a A x + keep b, for each of C components. An empty b is zero. If there are `nodes`, row k is
/// that of nodes(k), and y keeps its other entries.
template <class T, int C>
struct RowProduct {
  RowTeam row_team;
  T a;
  T keep;
  Pattern pattern;
  Entries<const T> values;
  Entries<const int> nodes;
  Entries<const T> x;
  Entries<const T> b;
  Entries<T> y;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    using Sums = device::Sums<T, C>;
    const auto add = [&](int /*row*/, int k, Sums& sums) {
      THETAFSI_UNROLL
      for (int i = 0; i < C; ++i) sums[i] += values(k) * x(C * long{pattern.indices(k)} + i);
    };
    const auto put = [&](int row, const Sums& sums) { store(row, sums); };
    if (row_team == RowTeam::thread) {
      device::sum_short_rows<Sums>(team, begin, end, pattern, add, put);
    } else if (C > 1 || row_team == RowTeam::lanes) {
      team.template sum_rows<Sums>(begin, end, pattern, add, put);
    } else if constexpr (C == 1) {
      for (int row = begin; row < end; ++row) {
        const T sum = team.sum(pattern(row).begin, pattern(row).end,
                               [&](int k) { return values(k) * x(pattern.indices(k)); });
        team.once([&] { put(row, {{sum}}); });
      }
    }
  }

  template <class Sums>
  THETAFSI_INLINE void store(int row, const Sums& sums) const {
    const int first = C * (nodes.empty() ? row : nodes(row));
    THETAFSI_UNROLL
    for (int i = 0; i < C; ++i)
      y(first + i) = b.empty() ? a * sums[i] : a * sums[i] + keep * b(first + i);
  }
};

/// See BlockMatrix. A term is one column of a block, so that neighbouring threads read
/// neighbouring numbers.
struct BlockProduct {
  static constexpr int n = 3;

  float keep;
  Pattern pattern;
  Entries<const float> values;
  Entries<const float> x;
  Entries<float> y;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    using Sums = device::Sums<float, n>;
    team.template sum_rows<Sums>(
        begin, end,
        [&](int row) {
          return device::Terms{n * pattern.starts(row), n * pattern.starts(row + 1)};
        },
        [&](int /*row*/, int k, Sums& sums) {
          const float factor = x(n * pattern.indices(k / n) + k % n);
          THETAFSI_UNROLL
          for (int i = 0; i < n; ++i) sums[i] += values(long{k} * n + i) * factor;
        },
        [&](int row, const Sums& sums) { store(row, sums); });
  }

  template <class Sums>
  THETAFSI_INLINE void store(int row, const Sums& sums) const {
    THETAFSI_UNROLL
    for (int i = 0; i < n; ++i)
      y(n * row + i) = keep == 0 ? sums[i] : sums[i] + keep * y(n * row + i);
  }
};

/// See DifferenceMatrix.
template <class T, int D>
struct DifferenceProduct {
  Pattern pattern;
  Entries<const float> values;
  Entries<const float> row_sums;
  Entries<const T> x;
  Entries<T> y;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    using Sums = device::Sums<T, D>;
    team.template sum_rows<Sums>(
        begin, end, pattern,
        [&](int row, int k, Sums& sums) {
          THETAFSI_UNROLL
          for (int i = 0; i < D; ++i)
            sums[i] += values(k) * (x(D * pattern.indices(k) + i) - x(D * row + i));
        },
        [&](int row, const Sums& sums) {
          THETAFSI_UNROLL
          for (int i = 0; i < D; ++i) y(D * row + i) = row_sums(row) * x(D * row + i) + sums[i];
        });
  }
};

}  // namespace thetafsi::fused
