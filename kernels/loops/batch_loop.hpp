#pragma once

// The loop over CellBatches. A task is a template on the dimension and on `Number`, which is `Real`
// for a thread with one cell, and a SIMD pack of cells on a CPU.

#include "kernels/element/point_tables.hpp"
#include "kernels/loops/batch_layout.hpp"
#include "kernels/loops/cell_batches.hpp"
#include "kernels/loops/wide_access.hpp"
#include "kernels/runtime/launch.hpp"
#ifndef THETAFSI_GPU
#include "kernels/runtime/pack.hpp"
#endif

namespace thetafsi {

/// Walks through the numbers that a task's cells have in some storage.
template <class Stored, class Real, class Number>
struct Cursor {
  static constexpr int width =
      std::is_same_v<Number, Real> ? 1 : int{batches::lanes * sizeof(float) / sizeof(Real)};

  Stored* next;

  /// Number k from here on.
  THETAFSI_INLINE Number operator()(int k) const {
    Number value;
    if constexpr (width == 1) {
      // nvcc would move a memcpy byte by byte.
      value = next[k * batches::lanes];
    } else if constexpr (sizeof(Stored) == sizeof(Real)) {
      memcpy(&value, next + k * batches::lanes, sizeof value);
    } else {
      Real values[width];
      THETAFSI_UNROLL
      for (int lane = 0; lane < width; ++lane) values[lane] = next[k * batches::lanes + lane];
      memcpy(&value, values, sizeof value);
    }
    return value;
  }

  /// Asks a CPU for `count` numbers, so far ahead that they arrive while others are worked on.
  THETAFSI_INLINE void prefetch([[maybe_unused]] int count) const {
#ifndef THETAFSI_GPU
    constexpr long ahead = 128;
    if constexpr (width > 1) simd::prefetch(next + ahead * batches::lanes, count * batches::lanes);
#endif
  }

  /// Reads from constant storage, and writes to any other.
  THETAFSI_INLINE void pass(Number& value) {
    if constexpr (std::is_const_v<Stored>) {
      value = (*this)(0);
      next += batches::lanes;
    } else {
      write(value);
    }
  }

  template <class Entry, int N>
  THETAFSI_INLINE void pass(Entry (&values)[N]) {
    THETAFSI_UNROLL
    for (int k = 0; k < N; ++k) pass(values[k]);
  }

  /// Only the lower triangle is stored.
  template <int D>
  THETAFSI_INLINE void pass_symmetric(Number (&matrix)[D][D]) {
    THETAFSI_UNROLL
    for (int i = 0; i < D; ++i) {
      THETAFSI_UNROLL
      for (int j = 0; j <= i; ++j) {
        pass(matrix[i][j]);
        matrix[j][i] = matrix[i][j];
      }
    }
  }

  template <int D>
  THETAFSI_INLINE void pass(cell::Frame<D, Number>& frame) {
    pass(frame.gradients);
    pass(frame.volume);
  }

  THETAFSI_INLINE void write(const Number& value) {
    if constexpr (width == 1) {
      *next = Stored(value);
    } else if constexpr (std::is_same_v<Stored, Real>) {
      memcpy(next, &value, sizeof value);
    } else {
      Real values[width];
      memcpy(values, &value, sizeof value);
      THETAFSI_UNROLL
      for (int k = 0; k < width; ++k) next[k] = Stored(values[k]);
    }
    next += batches::lanes;
  }
};

/// The cells of one task.
template <int D, class Real, class Number>
class Batch {
 public:
  static constexpr int nodes = simplex::nodes(D);
  static constexpr int width = Cursor<Real, Real, Number>::width;
  using Field = device::View<const Real>;

  THETAFSI_INLINE Batch(const device::View<const int>& indices, int task)
      : first_(task * width),
        indices_(&indices(batches::place(first_, CellBatches::index_count(D), 0))) {}

  [[nodiscard]] THETAFSI_INLINE int cell_of(int lane) const { return first_ + lane; }
  [[nodiscard]] THETAFSI_INLINE int node(int n, int lane) const {
    return indices_[n * batches::lanes + lane];
  }

  /// An empty u or p is zero.
  THETAFSI_INLINE void gather(const Field& u, const Field& p, cell::Fields<D, Number>& x) const {
    gather(u, 0, x.u);
    Number of_pressure[1][D + 1];
    gather(p, nodes, of_pressure);
    THETAFSI_UNROLL
    for (int a = 0; a <= D; ++a) x.p[a] = of_pressure[0][a];
  }

  [[nodiscard]] THETAFSI_INLINE cell::Trial<D, Number> trial(const Field& u,
                                                             const Field& p = {}) const {
    cell::Trial<D, Number> x;
    gather(u, p, x);
    x.template find_terms<Real>();
    return x;
  }

  /// For empty storage, the cursor points nowhere.
  template <class Stored>
  [[nodiscard]] THETAFSI_INLINE Cursor<Stored, Real, Number> cursor(
      const device::View<Stored>& storage, int numbers) const {
    return {storage.extent(0) > 0 ? &storage(batches::place(first_, numbers, 0)) : nullptr};
  }

  THETAFSI_INLINE void store(const cell::Fields<D, Number>& y,
                             const device::View<Real>& results) const {
    THETAFSI_UNROLL
    for (int n = 0; n < nodes; ++n) {
      Number slots[CellBatches::slot_size] = {};
      THETAFSI_UNROLL
      for (int i = 0; i < D; ++i) slots[i] = y.u[i][n];
      if (n <= D) slots[CellBatches::slot_size - 1] = y.p[n];
      Real* out = &results(CellBatches::slot_size * batches::place(first_, nodes, n));
      if constexpr (width == 1) {
        store_together(slots, out);
      } else {
#ifndef THETAFSI_GPU
        simd::interleave(slots);
        THETAFSI_UNROLL
        for (int k = 0; k < CellBatches::slot_size; ++k)
          memcpy(out + k * width, &slots[k], sizeof(Number));
#endif
      }
    }
  }

 private:
  template <int Components, int Count>
  THETAFSI_INLINE void gather(const Field& field, int first, Number (&x)[Components][Count]) const {
    if (field.extent(0) == 0) {
      THETAFSI_UNROLL
      for (int k = 0; k < Components * Count; ++k) x[k / Count][k % Count] = Number{};
      return;
    }
    THETAFSI_UNROLL
    for (int n = 0; n < Count; ++n) {
      Real values[Components][width];
      THETAFSI_UNROLL
      for (int lane = 0; lane < width; ++lane) {
        const Real* at = &field(Components * long{node(first + n, lane)});
        THETAFSI_UNROLL
        for (int i = 0; i < Components; ++i) values[i][lane] = at[i];
      }
      THETAFSI_UNROLL
      for (int i = 0; i < Components; ++i) x[i][n] = Cursor<const Real, Real, Number>{values[i]}(0);
    }
  }

  int first_;
  const int* indices_;
};

/// Gives `Body::run` its cells and the rule.
template <int D, class Real, class Number, class Body>
struct BatchTask {
  Body body;
  cell::Quadrature<D, Real> rule;
  device::View<const int> indices;

  /// Empty for all cells.
  device::View<const int> groups;

  KOKKOS_FUNCTION void operator()(int task) const {
    constexpr int per_group = CellBatches::padding / Batch<D, Real, Number>::width;
    if (groups.extent(0) > 0) task = per_group * groups(task / per_group) + task % per_group;
    body.run(Batch<D, Real, Number>(indices, task), rule);
  }
};

template <int D, class Real, class Body>
void run_in_dimension(const char* label, const CellBatches& cells, const Body& body,
                      Input<int> groups) {
  const int count = groups.empty() ? cells.count() : CellBatches::padding * groups.size();
  static const cell::Quadrature<D, Real> rule;
  const auto indices = device::view(cells.indices());
#ifndef THETAFSI_GPU
  if (device::start().loop == device::Loop::cpu) {
    using Pack = simd::Vector<Real, batches::lanes * sizeof(float)>;
    device::for_each_task(
        label, (groups.empty() ? cells.padded_count() : count) / Batch<D, Real, Pack>::width,
        long{count} * rule.numbers_per_cell,
        BatchTask<D, Real, Pack, Body>{body, rule, indices, device::view(groups)});
    return;
  }
#endif
  device::for_each_thread(
      label, count, BatchTask<D, Real, Real, Body>{body, rule, indices, device::view(groups)});
}

/// For `groups`, see CellBatches::Selection.
template <class Real, class Body>
void for_each_batch(const char* label, const CellBatches& cells, const Body& body,
                    Input<int> groups = {}) {
  (cells.dim() == 2 ? run_in_dimension<2, Real, Body>
                    : run_in_dimension<3, Real, Body>)(label, cells, body, groups);
}

}  // namespace thetafsi
