#include "kernels/operators/stored_state.hpp"

#include <gtest/gtest.h>

namespace thetafsi::test {
namespace {

// The flow stores 457 floats in each of the 8 million tetrahedra that fill 80 GB. A Span does not
// touch its entries, so they need not exist.
TEST(StoredState, MayHaveMoreEntriesThanAnIntCounts) {
  float first = 0;
  const Span<float> state(&first, 457L * 8'000'000);
  EXPECT_EQ(state_to_write(Linearization::replace, state).count(), 3'656'000'000);
  EXPECT_TRUE(state_to_write(Linearization::keep, state).empty());
}

}  // namespace
}  // namespace thetafsi::test
