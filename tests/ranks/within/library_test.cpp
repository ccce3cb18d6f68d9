// A user's MPI program, which sees only the public headers.

#include <gmock/gmock.h>

#include "support/table.hpp"
#include "thetafsi/mpi.hpp"

namespace thetafsi::test {
namespace {

constexpr const char* channel = THETAFSI_SOURCE "/examples/channel.toml";

/// The even ranks and the odd ones each solve a case of their own.
class Halves : public ::testing::Test {
 public:
  Halves() {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &half);
    MPI_Comm_size(half, &size);
    options.communicator = communicator_of(half);
  }
  ~Halves() override { MPI_Comm_free(&half); }

  int rank = 0;
  int size = 0;
  MPI_Comm half = MPI_COMM_NULL;
  Simulation::Options options;
};

TEST_F(Halves, StepTheirOwnCases) {
  const int steps = 3 + rank % 2;
  Simulation simulation(
      Case(channel, {"time.end=" + std::to_string(steps) + "e-4", "coupling.tolerance=1e-8"}),
      options);
  const Table expected = Table::expected("channel");
  for (int step = 0; !simulation.finished(); ++step) {
    simulation.step();
    EXPECT_NEAR(simulation.probes().at("q_in") / expected["q_in"][step], 1, 1e-6);
  }
  const Summary summary = simulation.summary();
  EXPECT_EQ(summary.steps, steps);
  EXPECT_EQ(summary.ranks, size);
}

TEST_F(Halves, GetAnErrorOnEveryRank) {
  Simulation simulation(Case(channel, {"boundary[1].value=t < 1e-4 ? 1 : sqrt(-t)"}), options);
  simulation.step();
  EXPECT_THROW(simulation.step(), Error);
}

TEST(Communicator, MayNotBeNull) {
  Simulation::Options options;
  options.communicator = communicator_of(MPI_COMM_NULL);
  EXPECT_THROW(Simulation(Case(channel), options), Error);
}

}  // namespace
}  // namespace thetafsi::test

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  ::testing::InitGoogleMock(&argc, argv);
  const int status = RUN_ALL_TESTS();
  MPI_Finalize();
  return status;
}
