#pragma once

// Every kind of light operation, and how one is started. An operation is a plain struct whose
// `run(team, begin, end)` does some of its items.

#include "kernels/fused/flow_operations.hpp"
#include "kernels/fused/front_operations.hpp"
#include "kernels/fused/nodal_operations.hpp"
#include "kernels/fused/program.hpp"
#include "kernels/fused/queue.hpp"
#include "kernels/fused/scalar_operations.hpp"
#include "kernels/fused/sparse_operations.hpp"
#include "kernels/fused/sum_operations.hpp"
#include "kernels/fused/vector_operations.hpp"

namespace thetafsi::fused {

template <class... Operations>
struct Kinds {
  static constexpr int count = sizeof...(Operations);

  /// It is `count` for one that is not listed.
  template <class Operation>
  static constexpr int index_of() {
    int index = 0;
    static_cast<void>(((std::is_same_v<Operation, Operations> || (++index, false)) || ...));
    return index;
  }
};

template <class T, class... Others>
using InPrecisionOf =
    Kinds<Fill<T>, Scale<T>, Combine<T>, MultiplyAdd<T>, Narrow<T>, Accumulate<Dot<T>>,
          Accumulate<Square<T>>, Gather<T>, Scatter<T>, Transform<T, 2>, Transform<T, 3>,
          SumSlots<T, 2>, SumSlots<T, 3>, RowProduct<T, 1>, RowProduct<T, 2>, RowProduct<T, 3>,
          DifferenceProduct<T, 2>, DifferenceProduct<T, 3>, Others...>;

template <class... First, class... Second>
Kinds<First..., Second...> joined(Kinds<First...>, Kinds<Second...>);

using FloatKinds = InPrecisionOf<float, Relax, AddColumns, ColumnDots, Accumulate<Descend>,
                                 Prolong<2>, Prolong<3>, Restrict<2>, Restrict<3>, BlockProduct,
                                 Upwind, GatherShares, FrontRows<std::int16_t>, FrontRows<float>,
                                 FrontColumns<std::int16_t>, FrontColumns<float>>;
using DoubleKinds =
    InPrecisionOf<double, Assign, AddWidened, ResistInflow, NarrowDifference, Accumulate<Total>,
                  Accumulate<NotPositive>, Accumulate<SquaredDistance>, Collect, Divide, StepLength,
                  Root, Orthogonalize, SolveHessenberg, FitColumns, SmallProduct, WoodburyCore>;
using AllKinds = decltype(joined(FloatKinds(), DoubleKinds()));

inline bool is_cpu_loop() {
  return device::start().loop == device::Loop::cpu;
}

/// For the GPU loop alone.
template <class Operation>
void enqueue(const char* label, const Operation& operation, const Items& items,
             const Footprint& footprint, bool is_indivisible = false) {
  constexpr int kind = AllKinds::index_of<Operation>();
  static_assert(kind < AllKinds::count, "list it above");
  static_assert(std::is_trivially_copyable_v<Operation> &&
                alignof(Operation) <= alignof(Instruction));
  enqueue(
      {label, kind, &operation, sizeof operation, items, is_indivisible, kind >= FloatKinds::count},
      footprint);
}

/// For either loop.
template <class Operation>
void run(const char* label, const Operation& operation, const Items& items,
         const Footprint& footprint) {
#ifndef THETAFSI_GPU
  if (is_cpu_loop()) {
    device::for_each_piece(label, items.count, items.cost, [&operation](int begin, int end) {
      // A local copy, so that stores cannot alias its scalars.
      const Operation local = operation;
      local.run(device::OneThread(), begin, end);
    });
    return;
  }
#endif
  enqueue(label, operation, items, footprint);
}

/// For an operation that one team must run whole.
template <class Operation>
void run_whole(const char* label, const Operation& operation, const Footprint& footprint) {
#ifndef THETAFSI_GPU
  if (is_cpu_loop()) {
    operation.run(device::OneThread(), 0, 1);
    return;
  }
#endif
  enqueue(label, operation, {1}, footprint, /*is_indivisible=*/true);
}

/// On the GPU loop, after the operations that add to the accumulators.
inline void collect(Span<double> accumulators, Span<double> sums) {
  enqueue("ThetaFSI::collect", Collect{accumulators, sums}, {sums.size()},
          {writes_any(accumulators), writes_any(sums)});
}

}  // namespace thetafsi::fused
