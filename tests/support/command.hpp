#pragma once

#include <gmock/gmock.h>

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
class Command : public ::testing::Test {
 protected:
  /// `environment` holds NAME=VALUE.
  [[nodiscard]] Outcome call(const Words& arguments, const Words& environment = {}) const;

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
};

}  // namespace thetafsi::test
