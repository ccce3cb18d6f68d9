#include <gmock/gmock.h>

#include "support/table.hpp"
#include "thetafsi/simulation.hpp"

namespace thetafsi::test {
namespace {

constexpr const char* channel = THETAFSI_SOURCE "/examples/channel.toml";

TEST(Simulation, StepsACaseThroughThePublicInterface) {
  Simulation simulation(Case(channel, {"time.end=5e-4", "coupling.tolerance=1e-8"}));
  const Table expected = Table::expected("channel");
  for (int step = 0; !simulation.finished(); ++step) {
    simulation.step();
    EXPECT_EQ(simulation.time(), expected["t"][step]);
    EXPECT_NEAR(simulation.probes().at("q_in") / expected["q_in"][step], 1, 1e-6);
  }
  EXPECT_EQ(simulation.summary().steps, 5);
  EXPECT_THROW(simulation.step(), Error);
}

TEST(Simulation, KeepsItsLastGoodStateAfterAFailure) {
  Simulation simulation(Case(channel, {"boundary[1].value=t < 1e-4 ? 1 : sqrt(-x)"}));
  simulation.step();
  const std::map<std::string, double> before = simulation.probes();
  EXPECT_THROW(simulation.step(), Error);
  EXPECT_EQ(simulation.probes(), before);
  EXPECT_THAT([&] { simulation.step(); },
              ::testing::ThrowsMessage<Error>(::testing::HasSubstr("has failed")));
}

}  // namespace
}  // namespace thetafsi::test
