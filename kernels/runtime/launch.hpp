#pragma once

// Every loop of ours starts here, in tasks.hpp, or in kernels/fused.

#include <algorithm>
#include <typeinfo>
#include <vector>

#include "kernels/runtime/device.hpp"
#include "kernels/runtime/spaces.hpp"
#include "kernels/runtime/stream.hpp"
#include "kernels/runtime/tasks.hpp"

namespace thetafsi::device {

/// Entries of a vector that a CPU thread takes at a time: a few such pieces fit the L1 cache.
constexpr int piece_size = 1024;

/// With this hint a body reaches a GPU as the kernel's parameter. Without it, one of 512 bytes or
/// more goes through constant memory, for which the host waits.
template <class Where>
using Range = Kokkos::RangePolicy<Where, Kokkos::IndexType<int>,
                                  Kokkos::Experimental::WorkItemProperty::HintLightWeight_t>;

/// A kernel has 4 KB of parameters, of which Kokkos needs some for the range.
template <class Body>
constexpr bool fits_parameters = sizeof(Body) <= 4096 - 256;

#ifndef THETAFSI_GPU

/// Runs `task(begin, end)` on pieces of [0, size). An index is `cost` times a vector update's work.
template <class Task>
void for_each_piece(const char* label, int size, int cost, const Task& task) {
  if (size == 0) return;
  const int step = std::max(piece_size / cost, 16);
  for_each_task(label, (size + step - 1) / step, static_cast<long>(size) * cost,
                [&](int piece) { task(piece * step, std::min(size, (piece + 1) * step)); });
}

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
  static_assert(fits_parameters<Body>);
  launch_held_work();
  if (has_tool())
    tell_tool("ThetaFSI::threads " + std::to_string(size) + " " + typeid(Body).name());
#ifndef THETAFSI_GPU
  if (start().threads == 1) {
    Kokkos::parallel_for(label, Range<SmallSpace>(0, size), body);
    return;
  }
#endif
  Kokkos::parallel_for(label, Range<Space>(0, size), body);
}

/// Runs the independent `body(0 .. size-1)`, each of about `cost` times a vector update's work.
template <class Body>
void for_each(const char* label, int size, const Body& body, [[maybe_unused]] int cost = 1) {
  if (size == 0) return;
#ifndef THETAFSI_GPU
  if (start().loop == Loop::cpu) {
    for_each_piece(label, size, cost, [=](int begin, int end) {
      // A local copy, so that stores cannot alias the captured scalars.
      const Body local = body;  // NOLINT(performance-unnecessary-copy-initialization)
#pragma GCC ivdep
      for (int i = begin; i < end; ++i) local(i);
    });
    return;
  }
#endif
  for_each_thread(label, size, body);
}

}  // namespace thetafsi::device
