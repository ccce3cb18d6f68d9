#include "kernels/runtime/tasks.hpp"

#include <atomic>
#include <vector>

#include "kernels/runtime/launch.hpp"

namespace thetafsi::device {
namespace {

/// Below this, waking the other threads costs more than it saves.
constexpr long smallest_shared_work = 16384;

}  // namespace

bool worth_sharing(long work) {
  return work >= smallest_shared_work && start().threads > 1;
}

#ifndef THETAFSI_GPU
namespace {

/// Below this, moving a task's data to another core costs more than waiting for its own.
constexpr long smallest_balanced_work = 400'000;

/// A thread's own tasks. Each has a cache line to itself.
struct alignas(128) Queue {
  std::atomic<int> next;
  int end;
};

}  // namespace

// A thread starts with the same part of every loop, whose data it is likely to have in its cache.
// Then it helps the others, which may be on slower or busier cores. Kokkos' dynamic schedule would
// wait for all threads first, or deal the tasks out at random, depending on its version.
void detail::run_tasks(const char* label, int count, long work, TaskFunction function,
                       const void* task) {
  launch_held_work();
  if (count < 2 || !worth_sharing(work)) {
    Kokkos::parallel_for(label, Range<SmallSpace>(0, count), [=](int k) { function(task, k); });
    return;
  }
  const int threads = start().threads;
  const auto first_of = [=](long thread) { return static_cast<int>(thread * count / threads); };
  const Range<Space> each_thread(0, threads, Kokkos::ChunkSize(1));
  if (work < smallest_balanced_work) {
    Kokkos::parallel_for(label, each_thread, [=](int thread) {
      for (int k = first_of(thread), end = first_of(thread + 1); k < end; ++k) function(task, k);
    });
    return;
  }
  static thread_local std::vector<Queue> storage(threads);
  Queue* queues = storage.data();
  for (int thread = 0; thread < threads; ++thread) {
    queues[thread].next.store(first_of(thread), std::memory_order_relaxed);
    queues[thread].end = first_of(thread + 1);
  }
  Kokkos::parallel_for(label, each_thread, [=](int thread) {
    for (int turn = 0; turn < threads; ++turn) {
      Queue& queue = queues[(thread + turn) % threads];
      for (int k = queue.next++; k < queue.end; k = queue.next++) function(task, k);
    }
  });
}
#endif

}  // namespace thetafsi::device
