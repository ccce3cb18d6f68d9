// This file alone is compiled with OpenMP. In others, Eigen would start threads of its own.

#include "core/host_threads.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstdlib>
#include <exception>
#include <mutex>
#include <utility>
#include <vector>

namespace thetafsi {
namespace {

#ifdef THETAFSI_ONE_THREAD
constexpr bool has_threads = false;
#else
constexpr bool has_threads = true;
#endif

std::atomic<int> chosen_threads{0};

class Team;

struct Loop {
  const std::function<void(int)>& task;
  int count;
  Team& team;
  /// The loop whose task started this one.
  const Loop* outer;
  int next = 0;
  int running = 0;
  int first_failed = count;
  std::exception_ptr error{};

  [[nodiscard]] bool is_done() const { return next == count && running == 0; }
  [[nodiscard]] bool is_within(const Loop& other) const {
    return this == &other || (outer != nullptr && outer->is_within(other));
  }
};

thread_local const Loop* current_loop = nullptr;

/// Shares out the tasks of a loop and of all loops within it. OpenMP's own tasks would not do: a
/// thread that waits for its children takes none of their children.
class Team {
 public:
  void open(Loop& loop) {
    const std::lock_guard lock(mutex_);
    open_.push_back(&loop);
    changed_.notify_all();
  }

  /// It takes no task from outside of the loop, which might keep it long after the loop is done.
  void work_on(const Loop& loop) {
    std::unique_lock lock(mutex_);
    while (!loop.is_done()) {
      const auto found = std::find_if(open_.begin(), open_.end(),
                                      [&](const Loop* each) { return each->is_within(loop); });
      if (found == open_.end()) {
        changed_.wait(lock);
      } else {
        run_next(**found, lock);
      }
    }
  }

 private:
  void run_next(Loop& loop, std::unique_lock<std::mutex>& lock) {
    const int index = loop.next++;
    ++loop.running;
    if (loop.next == loop.count) close(loop);
    lock.unlock();
    const Loop* before = std::exchange(current_loop, &loop);
    std::exception_ptr error;
    try {
      loop.task(index);
    } catch (...) {
      error = std::current_exception();
    }
    current_loop = before;
    lock.lock();
    // All earlier tasks have started, so the first to fail is the same as on one thread.
    if (error && index < loop.first_failed) {
      loop.first_failed = index;
      loop.error = std::move(error);
      close(loop);
    }
    --loop.running;
    if (loop.is_done()) changed_.notify_all();
  }

  void close(Loop& loop) {
    loop.next = loop.count;
    open_.erase(std::remove(open_.begin(), open_.end(), &loop), open_.end());
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  /// Those with tasks that have not started, the oldest first.
  std::vector<Loop*> open_;
};

}  // namespace

int host_threads() {
  if (!has_threads) return 1;
  if (const int chosen = chosen_threads; chosen > 0) return chosen;
  return std::getenv("OMP_NUM_THREADS") == nullptr ? 1 : omp_get_max_threads();
}

void choose_host_threads(int count) {
  int none = 0;
  chosen_threads.compare_exchange_strong(none, count > 0 ? count : omp_get_max_threads());
}

HostThreadsScope::HostThreadsScope(int count) : before_(chosen_threads.exchange(count)) {}

HostThreadsScope::~HostThreadsScope() {
  chosen_threads = before_;
}

void in_parallel(int count, const std::function<void(int)>& task) {
  if (count <= 1 || host_threads() == 1) {
    for (int index = 0; index < count; ++index) task(index);
    return;
  }
  Team new_team;
  Loop loop{task, count, current_loop == nullptr ? new_team : current_loop->team, current_loop};
  loop.team.open(loop);
  if (loop.outer == nullptr) {
#pragma omp parallel num_threads(host_threads())
    loop.team.work_on(loop);
  } else {
    loop.team.work_on(loop);
  }
  if (loop.error) std::rethrow_exception(loop.error);
}

void in_ranges(int count, int width, const std::function<void(int begin, int end)>& task) {
  in_parallel(count / width + (count % width > 0 ? 1 : 0), [&](int range) {
    const int begin = range * width;
    task(begin, begin + std::min(width, count - begin));
  });
}

}  // namespace thetafsi
