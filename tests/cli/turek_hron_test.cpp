// The steady benchmarks of Turek and Hron (2006), against their published values.

#include "support/command.hpp"

namespace thetafsi::test {
namespace {

class TurekHron : public ::testing::Test, public Command {
 public:
  void expect_final(const std::string& column, double published, double tolerance) const {
    EXPECT_NEAR(probes()[column].back() / published, 1, tolerance) << column;
  }
};

TEST_F(TurekHron, Csm1) {
  for (const char* method : {"solver.preconditioner=auto", "solver.preconditioner=matrix-free"}) {
    run_example("turek-hron/csm1", {method});
    expect_final("tip_x", -7.188e-3, 0.01);
    expect_final("tip_y", -66.10e-3, 0.01);
  }
}

TEST_F(TurekHron, CoarseCfd2MatrixFree) {
  run_example("turek-hron/cfd2",
              {"mesh.parameters={ h = 0.016 }", "time.end=8", "solver.preconditioner=matrix-free"});
  expect_final("force_x", 136.7, 0.01);
  expect_final("force_y", 10.53, 0.02);
}

TEST_F(TurekHron, CoarseFsi1) {
  run_example("turek-hron/fsi1", {"mesh.parameters={ h = 0.012 }", "time.end=16"});
  expect_final("tip_x", 0.02270e-3, 0.02);
  expect_final("tip_y", 0.8209e-3, 0.02);
  expect_final("force_x", 14.294, 0.01);
  expect_final("force_y", 0.7637, 0.02);
}

}  // namespace
}  // namespace thetafsi::test
