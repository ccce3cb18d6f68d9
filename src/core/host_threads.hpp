#pragma once

// The host's threads, for input and set-up on every backend.

#include <functional>

namespace thetafsi {

/// Until they are chosen, there is one, or as many as OMP_NUM_THREADS says. A serial build always
/// has one.
int host_threads();

/// The first call decides, as it does for the device. 0 takes all, or OMP_NUM_THREADS.
void choose_host_threads(int count);

/// Another number of threads, while it lives.
class HostThreadsScope {
 public:
  explicit HostThreadsScope(int count);
  ~HostThreadsScope();
  HostThreadsScope(const HostThreadsScope&) = delete;
  HostThreadsScope& operator=(const HostThreadsScope&) = delete;

 private:
  int before_;
};

/// Runs the tasks from 0 to count - 1 at once. They may call it again, and idle threads then join
/// the inner loop. They must not use the device. If some throw, the first one's exception leaves.
void in_parallel(int count, const std::function<void(int)>& task);

/// The same for ranges of `width` indices. They do not depend on the number of threads.
void in_ranges(int count, int width, const std::function<void(int begin, int end)>& task);

}  // namespace thetafsi
