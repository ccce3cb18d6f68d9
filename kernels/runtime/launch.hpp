#pragma once

// Every loop and every reduction of ours starts here, or in tasks.hpp.

#include <algorithm>
#include <vector>

#include "kernels/runtime/device.hpp"
#include "kernels/runtime/spaces.hpp"
#include "kernels/runtime/tasks.hpp"

namespace thetafsi::device {

/// Entries of a vector that a CPU thread takes at a time: a few such pieces fit the L1 cache.
constexpr int piece_size = 1024;

template <class Where>
using Range = Kokkos::RangePolicy<Where, Kokkos::IndexType<int>>;

#ifndef THETAFSI_GPU

/// Runs `task(begin, end, sums)` on pieces of [0, size), then adds the pieces' `count` sums in
/// order, so that the bits do not depend on the number of threads.
template <class Task>
void sum_over_pieces(const char* label, int size, int count, double* sums, const Task& task) {
  const int pieces = (size + piece_size - 1) / piece_size;
  static thread_local std::vector<double> storage;
  storage.resize(std::max(storage.size(), static_cast<std::size_t>(pieces) * count));
  double* partial = storage.data();
  for_each_task(label, pieces, static_cast<long>(size) * (3 + count) / 4, [=](int piece) {
    task(piece * piece_size, std::min(size, (piece + 1) * piece_size),
         partial + static_cast<std::ptrdiff_t>(piece) * count);
  });
  std::fill_n(sums, count, 0.0);
  for (int piece = 0; piece < pieces; ++piece) {
    for (int k = 0; k < count; ++k) sums[k] += partial[piece * count + k];
  }
}

/// Adds `term(begin .. end-1)` in independent lanes, which the compiler may then vectorise.
template <class Term>
double sum_in_lanes(int begin, int end, const Term term) {
  using Real = decltype(term(0));
  constexpr int lanes = 128 / sizeof(Real);
  Real lane[lanes] = {};
  int i = begin;
  for (; i + lanes <= end; i += lanes) {
#pragma omp simd
    for (int k = 0; k < lanes; ++k) lane[k] += term(i + k);
  }
  for (int k = 0; i + k < end; ++k) lane[k] += term(i + k);
  for (int half = lanes / 2; half > 0; half /= 2) {
    for (int k = 0; k < half; ++k) lane[k] += lane[k + half];
  }
  return lane[0];
}

#endif

/// Runs `body(0 .. size-1)` with one thread for each index, as a GPU does.
template <class Body>
void for_each_thread(const char* label, int size, const Body& body) {
#ifndef THETAFSI_GPU
  if (start().threads == 1) {
    Kokkos::parallel_for(label, Range<SmallSpace>(0, size), body);
    return;
  }
#endif
  Kokkos::parallel_for(label, Range<Space>(0, size), body);
}

/// Reduces with one thread for each index, as a GPU does.
template <class Body, class Result>
void reduce_threads(const char* label, int size, const Body& body, Result& result) {
#ifndef THETAFSI_GPU
  if (start().threads == 1) {
    Kokkos::parallel_reduce(label, Range<SmallSpace>(0, size), body, result);
    return;
  }
#endif
  Kokkos::parallel_reduce(label, Range<Space>(0, size), body, result);
}

/// The same for a body with `value_count` sums.
template <class Body>
void reduce_threads_to_array(const char* label, int size, const Body& body, double* sums) {
  const View<double, Kokkos::HostSpace> result(sums, body.value_count);
  reduce_threads(label, size, body, result);
  fence();
}

/// Runs the independent `body(0 .. size-1)`, each of about `cost` times a vector update's work.
template <class Body>
void for_each(const char* label, int size, const Body& body, [[maybe_unused]] int cost = 1) {
  if (size == 0) return;
#ifndef THETAFSI_GPU
  if (start().loop == Loop::cpu) {
    const int step = std::max(piece_size / cost, 16);
    for_each_task(label, (size + step - 1) / step, static_cast<long>(size) * cost, [=](int piece) {
      // A local copy, so that stores cannot alias the captured scalars.
      const Body local = body;  // NOLINT(performance-unnecessary-copy-initialization)
      const int end = std::min(size, (piece + 1) * step);
#pragma GCC ivdep
      for (int i = piece * step; i < end; ++i) local(i);
    });
    return;
  }
#endif
  for_each_thread(label, size, body);
}

template <class Term>
struct AddTerm {
  Term term;
  KOKKOS_FUNCTION void operator()(int i, double& total) const { total += term(i); }
};

/// The sum of `term(0 .. size-1)`.
template <class Term>
double sum(const char* label, int size, const Term& term) {
  double total = 0;
  if (size == 0) return total;
#ifndef THETAFSI_GPU
  if (start().loop == Loop::cpu) {
    sum_over_pieces(label, size, 1, &total, [=](int begin, int end, double* out) {
      *out = sum_in_lanes(begin, end, term);
    });
    return total;
  }
#endif
  reduce_threads(label, size, AddTerm<Term>{term}, total);
  return total;
}

}  // namespace thetafsi::device
