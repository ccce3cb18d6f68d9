// Linked into the test programs that mpirun may start, so that they leave MPI in good order.

#include <gtest/gtest.h>

#include "ranks/launcher.hpp"

namespace thetafsi::test {
namespace {

class LaunchedRanks final : public ::testing::Environment {
 public:
  void SetUp() override { launched_ranks(); }
  void TearDown() override { leave_launched_ranks(); }
};

const auto* const launched = ::testing::AddGlobalTestEnvironment(new LaunchedRanks);

}  // namespace
}  // namespace thetafsi::test
