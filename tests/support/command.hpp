#pragma once

#include <gmock/gmock.h>

#include <sys/types.h>

#include <nlohmann/json_fwd.hpp>

#include "io/files.hpp"
#include "support/table.hpp"

namespace thetafsi::test {

using Words = std::vector<std::string>;

/// A file of the project.
std::string source(const std::string& path);

struct Outcome {
  int status = 0;
  std::string out;
  std::string error;
};

/// Runs the built `thetafsi` in a folder of its own.
class Command {
 public:
  /// From now on, through mpirun; with zero ranks, as one process again.
  void use_ranks(int count);
  /// The processes of a run that mpirun started, in the order of their ranks.
  static std::vector<pid_t> ranks_of(pid_t launcher);

  /// `environment` holds NAME=VALUE.
  [[nodiscard]] Outcome call(const Words& arguments, const Words& environment = {}) const;

  /// The same in two halves. The status of a process that a signal killed is minus the signal.
  [[nodiscard]] pid_t start(const Words& arguments, const Words& environment = {}) const;
  [[nodiscard]] Outcome finish(pid_t process) const;

  /// Exit status 2, one line that holds each of `parts`, and nothing in "case-out".
  void expect_refusal(const Words& arguments, const Words& parts) const;

  /// Runs an example into "out" with `settings` for --set, and expects success.
  void run_example(const std::string& name, const Words& settings = {},
                   const Words& environment = {}) const;

  /// Writes the channel example as "case.toml", with `old_text` replaced once.
  void write_channel(const std::string& old_text = "", const std::string& new_text = "") const;

  [[nodiscard]] std::filesystem::path path(const std::string& name) const {
    return folder_.path() / name;
  }
  [[nodiscard]] std::string text(const std::string& name) const {
    return read_text_file(path(name));
  }
  [[nodiscard]] Table probes() const { return Table::read(path("out/probes.csv")); }
  [[nodiscard]] nlohmann::json summary() const;
  /// A number in summary.json, such as "/coupling/alpha".
  [[nodiscard]] double summary_number(const std::string& pointer) const;

 private:
  TemporaryFolder folder_;
  TemporaryFolder streams_;
  Words launcher_;
};

}  // namespace thetafsi::test
