#include <gmock/gmock.h>
#include <unistd.h>

#include <fstream>

#include "kernels/runtime/device.hpp"
#include "support/resource_limit.hpp"
#include "verify/boxes.hpp"
#include "verify/studies.hpp"

namespace thetafsi::test {
namespace {

TEST(Memory, ACaseThatCannotFitIsRefusedBeforeItsSetUp) {
  const std::string backend = device::start().backend;
  if (backend == "cuda" || backend == "hip") GTEST_SKIP() << "the fields are not on the host";
  const Mesh million_unknowns = structured_box({5, 250, 0.5, 250, 0.1, 250});
  rlim_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages;
  const ResourceLimit limit(RLIMIT_AS, pages * getpagesize() + 500'000'000);
  EXPECT_THAT([&] { run_to_end(channel_case(), million_unknowns); },
              ::testing::ThrowsMessage<Error>(::testing::HasSubstr("use a coarser mesh")));
}

}  // namespace
}  // namespace thetafsi::test
