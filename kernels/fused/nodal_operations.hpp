#pragma once

// On listed nodes; see kernels/algebra/nodal.hpp.

#include "kernels/fused/entries.hpp"

namespace thetafsi::fused {

template <class T>
struct Gather {
  int dim;
  Entries<const int> nodes;
  Entries<const T> field;
  Entries<T> listed;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    team.for_each(begin, end, [&](int k) {
      for (int i = 0; i < dim; ++i) listed(dim * k + i) = field(dim * nodes(k) + i);
    });
  }
};

template <class T>
struct Scatter {
  int dim;
  T a;
  T keep;
  Entries<const int> nodes;
  Entries<const T> listed;
  Entries<T> field;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    team.for_each(begin, end, [&](int k) {
      for (int i = 0; i < dim; ++i) {
        T& value = field(dim * nodes(k) + i);
        value = keep * value + a * listed(dim * k + i);
      }
    });
  }
};

template <class T, int D>
struct Transform {
  Entries<const int> nodes;
  Entries<const T> matrices;
  Entries<T> field;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    team.for_each(begin, end, [&](int k) {
      const int first = D * nodes(k);
      T old[D];
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) old[i] = field(first + i);
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) {
        T sum = 0;
        THETAFSI_UNROLL
        for (int j = 0; j < D; ++j) sum += matrices((long{k} * D + i) * D + j) * old[j];
        field(first + i) = sum;
      }
    });
  }
};

/// From vertices to all nodes; see DegreeTransfer.
template <int D>
struct Prolong {
  Entries<const int> parents;
  Entries<const float> coarse;
  Entries<float> fine;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    team.for_each(begin, end, [&](long node) {
      const long a = D * long{parents(2 * node)};
      const long b = D * long{parents(2 * node + 1)};
      for (int i = 0; i < D; ++i) fine(D * node + i) += 0.5F * (coarse(a + i) + coarse(b + i));
    });
  }
};

template <int D>
struct Restrict {
  Entries<const int> starts;
  Entries<const int> children;
  Entries<const float> fine;
  Entries<float> coarse;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    using Sums = device::Sums<float, D>;
    team.template sum_rows<Sums>(
        begin, end,
        [&](int vertex) {
          return device::Terms{starts(vertex), starts(vertex + 1)};
        },
        [&](int /*vertex*/, int k, Sums& sums) {
          for (int i = 0; i < D; ++i) sums[i] += fine(D * long{children(k)} + i);
        },
        [&](int vertex, const Sums& sums) {
          for (int i = 0; i < D; ++i) coarse(D * vertex + i) = 0.5F * sums[i];
        });
  }
};

/// What the cells left in their slots, summed for each node; see CellBatches.
template <class T, int D>
struct SumSlots {
  static constexpr int slot_size = 4;
  struct alignas(16) Slot {
    T values[slot_size];
  };

  int adds;
  Entries<const int> nodes;
  Entries<const int> vertices;
  Entries<const int> starts;
  Entries<const int> slots;
  Entries<const T> results;
  Entries<T> u;
  Entries<T> p;

  template <class Team>
  THETAFSI_INLINE void run(const Team& team, int begin, int end) const {
    team.for_each(begin, end, [&](int k) {
      T sums[slot_size] = {};
      for (int use = starts(k), last = starts(k + 1); use < last; ++use) {
        const Slot slot = reinterpret_cast<const Slot&>(results(slot_size * long{slots(use)}));
        THETAFSI_UNROLL
        for (int i = 0; i < slot_size; ++i) sums[i] += slot.values[i];
      }
      store(k, sums);
    });
  }

  template <class Sums>
  THETAFSI_INLINE void store(int k, const Sums& sums) const {
    const auto put = [&](T value, T& target) { target = adds != 0 ? target + value : value; };
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) put(sums[i], u(D * nodes(k) + i));
    if (!p.empty() && vertices(k) >= 0) put(sums[slot_size - 1], p(vertices(k)));
  }
};

}  // namespace thetafsi::fused
