#pragma once

// Reductions; see kernels/algebra/inner_products.hpp. A block sums its share in the vectors' own
// precision, and adds that to an accumulator in double.

#include "kernels/fused/entries.hpp"

namespace thetafsi::fused {

struct Total {
  Entries<const double> x;

  template <class Team>
  [[nodiscard]] THETAFSI_INLINE double sum(const Team& team, int begin, int end) const {
    return team.sum(begin, end, [&](int i) { return x(i); });
  }
};

struct NotPositive {
  Entries<const double> x;

  template <class Team>
  [[nodiscard]] THETAFSI_INLINE double sum(const Team& team, int begin, int end) const {
    return team.sum(begin, end, [&](int i) { return x(i) > 0 ? 0.0F : 1.0F; });
  }
};

/// An empty w is 1.
template <class T>
struct Dot {
  Entries<const float> w;
  Entries<const T> x;
  Entries<const T> y;

  template <class Team>
  [[nodiscard]] THETAFSI_INLINE double sum(const Team& team, int begin, int end) const {
    if (w.empty()) return team.sum(begin, end, [&](int i) { return x(i) * y(i); });
    return team.sum(begin, end, [&](int i) { return w(i) * x(i) * y(i); });
  }
};

template <class T>
struct Square {
  Entries<const float> w;
  Entries<const T> x;

  template <class Team>
  [[nodiscard]] THETAFSI_INLINE double sum(const Team& team, int begin, int end) const {
    return team.sum(begin, end, [&](int i) { return w(i) * x(i) * x(i); });
  }
};

struct SquaredDistance {
  Entries<const float> w;
  Entries<const double> x;
  Entries<const double> y;

  template <class Team>
  [[nodiscard]] THETAFSI_INLINE double sum(const Team& team, int begin, int end) const {
    return team.sum(begin, end, [&](int i) {
      const double difference = x(i) - y(i);
      return w(i) * difference * difference;
    });
  }
};

struct Descend {
  Coefficient<float> a;
  Entries<const float> p;
  Entries<const float> ap;
  Entries<const float> w;
  Entries<float> x;
  Entries<float> r;

  template <class Team>
  [[nodiscard]] THETAFSI_INLINE double sum(const Team& team, int begin, int end) const {
    const float step = a.get();
    return team.sum(begin, end, [&](int i) {
      x(i) += step * p(i);
      const float residual = r(i) - step * ap(i);
      r(i) = residual;
      return w(i) * residual * residual;
    });
  }
};

template <class Summand>
struct Accumulate {
  Summand summand;
  Entries<double> accumulator;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    const double part = summand.sum(team, begin, end);
    team.once([&] { Kokkos::atomic_add(&accumulator(0), part); });
  }
};

/// An empty w is 1.
struct ColumnDots {
  /// These share one pass over x, and one reduction in the block.
  static constexpr int at_once = 4;

  int count;
  int rows;
  Entries<const float> columns;
  Entries<const float> w;
  Entries<const float> x;
  Entries<double> accumulators;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    for (int first = 0; first < count; first += at_once) {
      const auto parts = team.sum(begin, end, [&](int i) {
        const float weighted = w.empty() ? x(i) : w(i) * x(i);
        device::Sums<float, at_once> terms;
        THETAFSI_UNROLL
        for (int j = 0; j < at_once; ++j) {
          if (first + j < count) terms[j] = weighted * columns(long{first + j} * rows + i);
        }
        return terms;
      });
      team.once([&] {
        THETAFSI_UNROLL
        for (int j = 0; j < at_once; ++j) {
          if (first + j < count) Kokkos::atomic_add(&accumulators(first + j), double{parts[j]});
        }
      });
    }
  }
};

/// Hands over the finished sums, and leaves their accumulators zero for the next.
struct Collect {
  Entries<double> accumulators;
  Entries<double> sums;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    team.for_each(begin, end, [&](int k) {
      sums(k) = accumulators(k);
      accumulators(k) = 0;
    });
  }
};

}  // namespace thetafsi::fused
