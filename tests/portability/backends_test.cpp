// The examples on every execution space and loop of this build: against the answers of an
// independent code, and against each other.

#include "kernels/runtime/device.hpp"
#include "support/command.hpp"

namespace thetafsi::test {
namespace {

std::vector<Words> variants() {
  const device::Build build = device::build();
  const std::string space = "THETAFSI_SPACE=" + build.backend;
  // A GPU has one space and one loop. Its atomics reorder sums, so it is compared with itself.
  if (build.backend == "cuda" || build.backend == "hip") return {{space}, {space}};
  std::vector<Words> all;
  for (const char* loop : {"THETAFSI_LOOP=cpu", "THETAFSI_LOOP=gpu"}) {
    if (build.execution_spaces.find("Serial") != std::string::npos) {
      all.push_back({loop, "THETAFSI_SPACE=serial"});
    }
    for (int threads = 1; build.backend == "openmp" && threads <= 3; ++threads) {
      all.push_back({loop, space, "OMP_NUM_THREADS=" + std::to_string(threads)});
    }
  }
  return all;
}

class Portability : public ::testing::Test, public Command {
 public:
  /// The first steps suffice: by then the pulse has moved every probe.
  void expect_agreement(const std::string& example, const std::string& scheme) const {
    Table first;
    for (const Words& variant : variants()) {
      SCOPED_TRACE(::testing::PrintToString(variant));
      run_example(example,
                  {"time.end=0.0008", "coupling.tolerance=1e-12", "coupling.scheme=" + scheme},
                  variant);
      if (first.columns.empty()) first = probes();
      Table expected = Table::expected(example);
      for (auto& column : expected.columns) column.second.resize(8);
      EXPECT_LT(difference(expected, probes()), 1e-6);
      EXPECT_LT(difference(first, probes()), 1e-8);
    }
  }
};

TEST_F(Portability, Channel) {
  expect_agreement("channel", "robin");
}

TEST_F(Portability, ChannelMonolithic) {
  expect_agreement("channel", "monolithic");
}

TEST_F(Portability, Tube) {
  expect_agreement("tube", "robin");
}

}  // namespace
}  // namespace thetafsi::test
