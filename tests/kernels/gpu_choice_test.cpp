#include "kernels/runtime/gpu_choice.hpp"

#include <gmock/gmock.h>

#include <map>

#include "thetafsi/error.hpp"

namespace thetafsi::test {
namespace {

int of_four_gpus(const std::map<std::string, const char*>& variables) {
  return device::chosen_gpu(4, [&variables](const char* name) {
    const auto found = variables.find(name);
    return found != variables.end() ? found->second : nullptr;
  });
}

TEST(GpuChoice, FollowsKokkosVariablesAndThenTheLocalRank) {
  EXPECT_EQ(of_four_gpus({}), 0);
  EXPECT_EQ(of_four_gpus({{"SLURM_LOCALID", "5"}}), 1);
  EXPECT_EQ(of_four_gpus({{"SLURM_LOCALID", "5"}, {"KOKKOS_DEVICE_ID", "2"}}), 2);
  EXPECT_EQ(of_four_gpus({{"KOKKOS_VISIBLE_DEVICES", "3,2"}}), 3);
  EXPECT_EQ(of_four_gpus({{"KOKKOS_VISIBLE_DEVICES", "3,2"}, {"KOKKOS_DEVICE_ID", "1"}}), 2);
  EXPECT_EQ(of_four_gpus({{"KOKKOS_VISIBLE_DEVICES", "3,2"}, {"MPI_LOCALRANKID", "3"}}), 2);
}

TEST(GpuChoice, AGpuThatIsNotThereIsRefusedByItsVariable) {
  for (const char* variable : {"KOKKOS_DEVICE_ID", "KOKKOS_VISIBLE_DEVICES"}) {
    for (const char* value : {"4", "-1", "", "1st", "0,4"}) {
      const auto choose = [&] { return of_four_gpus({{variable, value}}); };
      EXPECT_THAT(choose, ::testing::ThrowsMessage<Error>(::testing::StartsWith(variable)));
    }
  }
}

}  // namespace
}  // namespace thetafsi::test
