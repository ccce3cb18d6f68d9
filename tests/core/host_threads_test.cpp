#include "core/host_threads.hpp"

#include <gmock/gmock.h>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>

#include "kernels/runtime/device.hpp"

namespace thetafsi::test {
namespace {

/// Lets threads wait for each other. The limit only keeps a failure from hanging.
class Meeting {
 public:
  explicit Meeting(int count) : missing_(count) {}

  bool join() {
    std::unique_lock lock(mutex_);
    --missing_;
    arrived_.notify_all();
    return arrived_.wait_for(lock, std::chrono::minutes(1), [this] { return missing_ <= 0; });
  }

 private:
  int missing_;
  std::mutex mutex_;
  std::condition_variable arrived_;
};

TEST(HostThreads, RunEachIndexOfNestedLoopsOnce) {
  for (const int threads : {1, 2, 7}) {
    const HostThreadsScope scope(threads);
    std::vector<std::atomic<int>> visits(2000);
    in_parallel(20, [&](int outer) {
      in_ranges(100, 1 + outer, [&](int begin, int end) {
        for (int k = begin; k < end; ++k) ++visits[100 * outer + k];
      });
    });
    EXPECT_EQ(std::count(visits.begin(), visits.end(), 1), 2000);
  }
}

TEST(HostThreads, JoinAnInnerLoopWhenIdle) {
  const HostThreadsScope scope(4);
  if (device::build().backend == "serial") {
    EXPECT_EQ(host_threads(), 1);
    return;
  }
  Meeting meeting(4);
  in_parallel(2, [&](int outer) {
    if (outer == 1) in_parallel(4, [&](int /*inner*/) { EXPECT_TRUE(meeting.join()); });
  });
}

TEST(HostThreads, PassOnTheExceptionOfTheFirstTaskThatFails) {
  for (const int threads : {1, 3}) {
    const HostThreadsScope scope(threads);
    // The three tasks that fail do so together, if they can.
    Meeting meeting(host_threads());
    const auto task = [&](int index) {
      if (index < 5) return;
      meeting.join();
      in_parallel(2, [index](int /*inner*/) { throw std::runtime_error(std::to_string(index)); });
    };
    EXPECT_THAT([&] { in_parallel(100, task); },
                ::testing::ThrowsMessage<std::runtime_error>(::testing::StrEq("5")));
  }
}

TEST(HostThreads, TheFirstChoiceHolds) {
  const HostThreadsScope undecided(0);
  choose_host_threads(3);
  choose_host_threads(5);
  EXPECT_EQ(host_threads(), device::build().backend == "serial" ? 1 : 3);
}

}  // namespace
}  // namespace thetafsi::test
