#pragma once

#include <nlohmann/json.hpp>

#include "support/command.hpp"

namespace thetafsi::test {

/// Runs one case on several numbers of ranks. Words with "=" are settings.
class RankRuns : public ::testing::Test, public Command {
 public:
  [[nodiscard]] Words arguments(const std::string& folder, const Words& more = {}) const {
    Words words{"run", source(file), "--out", folder, "--threads", "1"};
    for (const Words& list : {settings, more}) {
      for (const std::string& word : list) {
        if (word.find('=') != std::string::npos) words.emplace_back("--set");
        words.push_back(word);
      }
    }
    return words;
  }

  /// Zero ranks are one process without a launcher.
  Outcome run_on(int ranks, const std::string& folder, const Words& more = {},
                 const Words& environment = {}) {
    use_ranks(ranks);
    return call(arguments(folder, more), environment);
  }

  /// Two ranks run into "out", and a third has these arguments and variables.
  Outcome run_with_odd_rank(const Words& odd, const Words& environment = {});

  void expect_success(int ranks, const std::string& folder, const Words& more = {},
                      const Words& environment = {}) {
    const Outcome outcome = run_on(ranks, folder, more, environment);
    ASSERT_EQ(outcome.status, 0) << outcome.error;
    EXPECT_EQ(outcome.error, "");
  }

  [[nodiscard]] nlohmann::json summary_in(const std::string& folder) const {
    return nlohmann::json::parse(text(folder + "/summary.json"));
  }

  /// Between the folders "one" and "out".
  [[nodiscard]] double difference_in_probes() const {
    return difference(Table::read(path("one/probes.csv")), probes());
  }
  [[nodiscard]] double difference_in(const std::string& table, const std::string& column) const {
    return difference(Table::read(path("one/" + table))[column],
                      Table::read(path("out/" + table))[column]);
  }

  void expect_those_of_one_process(int ranks, double tolerance, const Words& more = {});

  static void expect_one_message(const Outcome& outcome, int status, const std::string& part);
  /// Starts an endless run on three ranks, and returns mpirun once it has passed some checkpoints.
  pid_t start_long_run(const Words& more);
  /// On two ranks, to the answer of one process that was never stopped.
  void expect_to_resume();

  /// A small 2D artery with every kind of output.
  std::string file = "tests/fixtures/format-1/vessel.toml";
  Words settings;
  const Words nonlinear{"fluid.model=navier-stokes", "solid.model=st-venant-kirchhoff",
                        "fluid.moving_domain=true"};
};

}  // namespace thetafsi::test
