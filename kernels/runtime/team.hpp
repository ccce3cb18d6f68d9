#pragma once

// The threads that run one piece of an operation together: a block of a GPU, or one thread of the
// CPU loop. An operation is written once, for either.

#include <type_traits>

#include "kernels/runtime/annotations.hpp"
#include "kernels/runtime/launch.hpp"

namespace thetafsi::device {

/// Several sums that are taken together.
template <class T, int N>
struct Sums {
  /// Kokkos would shuffle two floats as one double, which takes them through local memory.
  T values[N + int{std::is_same_v<T, float> && N == 2}] = {};

  THETAFSI_INLINE T& operator[](int k) { return values[k]; }
  THETAFSI_INLINE T operator[](int k) const { return values[k]; }
  THETAFSI_INLINE void operator+=(const Sums& other) {
    THETAFSI_UNROLL
    for (int k = 0; k < N; ++k) values[k] += other.values[k];
  }
};

/// A range of terms.
struct Terms {
  int begin;
  int end;
};

/// The threads of a block form groups of so many, which share the terms of one row of a matrix.
constexpr int lanes_per_row = 8;

template <class Member>
class Block {
 public:
  THETAFSI_INLINE explicit Block(const Member& member) : member_(member) {}

  /// What a thread has written before it, all threads can read after it.
  THETAFSI_INLINE void barrier() const { member_.team_barrier(); }

  template <class Body>
  THETAFSI_INLINE void once(const Body& body) const {
    Kokkos::single(Kokkos::PerTeam(member_), body);
  }

  template <class Body>
  THETAFSI_INLINE void for_each(int begin, int end, const Body& body) const {
    Kokkos::parallel_for(Kokkos::TeamVectorRange(member_, begin, end), body);
  }

  /// The sum of `term(begin .. end-1)`, for every thread.
  template <class Term>
  THETAFSI_INLINE auto sum(int begin, int end, const Term& term) const {
    using Value = decltype(term(0));
    Value total{};
    Kokkos::parallel_reduce(
        Kokkos::TeamVectorRange(member_, begin, end),
        [&](int i, Value& partial) { partial += term(i); }, total);
    // Kokkos 3 lets the next reduction overwrite the shared memory that this one is still reading.
    barrier();
    return total;
  }

  /// For each row: `add(row, k, sums)` for each k of `terms(row)`, and then `store(row, sums)`.
  template <class Value, class Range, class Add, class Store>
  THETAFSI_INLINE void sum_rows(int begin, int end, const Range& terms, const Add& add,
                                const Store& store) const {
    Kokkos::parallel_for(Kokkos::TeamThreadRange(member_, begin, end), [&](int row) {
      const Terms own = terms(row);
      Value total{};
      Kokkos::parallel_reduce(
          Kokkos::ThreadVectorRange(member_, own.end - own.begin),
          [&](int k, Value& partial) { add(row, own.begin + k, partial); }, total);
      Kokkos::single(Kokkos::PerThread(member_), [&] { store(row, total); });
    });
  }

 private:
  const Member& member_;
};

/// The same with a thread for each row, which suits rows of a few terms.
template <class Value, class Team, class Range, class Add, class Store>
THETAFSI_INLINE void sum_short_rows(const Team& team, int begin, int end, const Range& terms,
                                    const Add& add, const Store& store) {
  team.for_each(begin, end, [&](int row) {
    const Terms own = terms(row);
    Value total{};
    for (int k = own.begin; k < own.end; ++k) add(row, k, total);
    store(row, total);
  });
}

#ifndef THETAFSI_GPU
struct OneThread {
  static void barrier() {}

  template <class Body>
  THETAFSI_INLINE static void once(const Body& body) {
    body();
  }

  template <class Body>
  THETAFSI_INLINE static void for_each(int begin, int end, const Body& body) {
#pragma GCC ivdep
    for (int i = begin; i < end; ++i) body(i);
  }

  template <class Term>
  THETAFSI_INLINE static auto sum(int begin, int end, const Term& term) {
    return sum_in_lanes(begin, end, term);
  }

  template <class Value, class... Parts>
  THETAFSI_INLINE void sum_rows(int begin, int end, const Parts&... parts) const {
    sum_short_rows<Value>(*this, begin, end, parts...);
  }
};
#endif

}  // namespace thetafsi::device

template <class T, int N>
struct Kokkos::reduction_identity<thetafsi::device::Sums<T, N>> {
  THETAFSI_INLINE static thetafsi::device::Sums<T, N> sum() { return {}; }
};
