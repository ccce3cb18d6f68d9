#pragma once

// How a CPU build spreads a loop over its threads.

namespace thetafsi::device {

/// Whether `work`, counted in entries of a vector update, is worth waking the other threads for.
bool worth_sharing(long work);

namespace detail {
using TaskFunction = void (*)(const void* task, int index);
void run_tasks(const char* label, int count, long work, TaskFunction function, const void* task);
}  // namespace detail

/// Runs `task(0 .. count-1)`, in any order and on any thread. `work` estimates all tasks together.
template <class Task>
void for_each_task(const char* label, int count, long work, const Task& task) {
  detail::run_tasks(
      label, count, work,
      [](const void* erased, int index) { (*static_cast<const Task*>(erased))(index); }, &task);
}

}  // namespace thetafsi::device
