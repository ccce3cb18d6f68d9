#include "ranks/runs.hpp"

#include <thread>

namespace thetafsi::test {

using ::testing::HasSubstr;

Outcome RankRuns::run_with_odd_rank(const Words& odd, const Words& environment) {
  use_ranks(2);
  const std::string command =
      std::filesystem::read_symlink("/proc/self/exe").replace_filename("thetafsi");
  Words words = arguments("out");
  for (const Words& more : {Words{":", "-np", "1", "env"}, environment, Words{command}, odd})
    words.insert(words.end(), more.begin(), more.end());
  return call(words);
}

void RankRuns::expect_those_of_one_process(int ranks, double tolerance, const Words& more) {
  SCOPED_TRACE(::testing::PrintToString(more));
  std::filesystem::remove_all(path("one"));
  std::filesystem::remove_all(path("out"));
  expect_success(0, "one", more);
  expect_success(ranks, "out", more);
  EXPECT_LT(difference_in_probes(), tolerance);

  for (const char* column : {"energy", "dissipation", "work"})
    EXPECT_LT(difference_in("history.csv", column), 10 * tolerance) << column;
  const nlohmann::json one = summary_in("one");
  const nlohmann::json all = summary_in("out");
  EXPECT_EQ(all["ranks"], ranks);
  EXPECT_EQ(all["unknowns"], one["unknowns"]);
  for (const char* part : {"coupling", "fluid", "solid"})
    EXPECT_LE(all[part]["mean_iterations"], 1.2 * one[part]["mean_iterations"].get<double>())
        << part;
  for (const char* side : {"fluid", "solid"})
    EXPECT_EQ(all[side]["preconditioner"], one[side]["preconditioner"]);
  for (const auto& [name, value] : one["wall_shear_stress"].items())
    EXPECT_NEAR(all["wall_shear_stress"][name], value, 1e-3 * value.get<double>()) << name;
}

void RankRuns::expect_one_message(const Outcome& outcome, int status, const std::string& part) {
  EXPECT_EQ(outcome.status, status);
  EXPECT_THAT(outcome.error, HasSubstr(part));
  const std::size_t first = outcome.error.find("thetafsi: ");
  EXPECT_NE(first, std::string::npos);
  EXPECT_EQ(outcome.error.rfind("thetafsi: "), first) << outcome.error;
}

pid_t RankRuns::start_long_run(const Words& more) {
  settings = {"coupling.tolerance=1e-8", "output.checkpoint_every=5"};
  settings.insert(settings.end(), more.begin(), more.end());
  std::filesystem::remove_all(path("out"));
  use_ranks(3);
  const pid_t launcher = start(arguments("out", {"time.end=1e4"}));
  std::error_code missing;
  for (int k = 0; k < 60'000; ++k) {
    if (std::filesystem::file_size(path("out/probes.csv"), missing) > 2000 && !missing) break;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return launcher;
}

void RankRuns::expect_to_resume() {
  const Words end{"time.end=" + std::to_string(probes()["t"].back() + 0.03), "output.every=0"};
  EXPECT_THAT(run_on(2, "out", {end[0], end[1], "--resume"}).out, HasSubstr("resuming after"));
  expect_success(0, "one", {end[0], end[1], "--overwrite"});
  EXPECT_LT(difference_in_probes(), 1e-5);
}

}  // namespace thetafsi::test
