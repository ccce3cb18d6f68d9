#include "simulation/output_folder.hpp"

#include <fstream>
#include <regex>

#include "case/errors.hpp"
#include "case/spec.hpp"
#include "io/files.hpp"

namespace thetafsi {
namespace {

namespace fs = std::filesystem;

bool begins_with(const fs::path& file, const std::string& start) {
  std::string line;
  std::ifstream stream(file);
  return std::getline(stream, line) && (line + "\n").rfind(start, 0) == 0;
}

std::vector<fs::path> earlier_results(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code missing;
  for (const char* name :
       {"probes.csv", "history.csv", "summary.json", "case.toml", "solution.pvd", "report.html"}) {
    if (fs::exists(fs::symlink_status(folder / name, missing))) files.push_back(folder / name);
  }
  const std::regex field_file(R"((fluid|solid)_\d+\.vtu(\.part)?)");
  for (const auto& entry : fs::directory_iterator(folder / "fields", missing)) {
    if (std::regex_match(entry.path().filename().string(), field_file)) files.push_back(entry);
  }
  for (const auto& entry : fs::directory_iterator(folder / "lines", missing)) {
    if (entry.path().extension() == ".csv" && begins_with(entry, "t,distance,x,y,")) {
      files.push_back(entry);
    }
  }
  return files;
}

}  // namespace

void check_output_folder(const fs::path& folder, bool overwrite) {
  std::error_code missing;
  if (fs::exists(folder, missing) && !fs::is_directory(folder, missing)) {
    throw input_error("{} is not a folder; choose another --out", folder.string());
  }
  const fs::path case_copy = folder / "case.toml";
  if (fs::exists(case_copy, missing) && !begins_with(case_copy, filled_case_header)) {
    throw input_error("{} was not written by a run, and would be replaced; choose another --out",
                      case_copy.string());
  }
  if (!overwrite && !earlier_results(folder).empty()) {
    throw input_error("{} holds earlier results; choose another --out, or add --overwrite",
                      folder.string());
  }
}

void clear_output_folder(const fs::path& folder) {
  create_folder(folder);
  for (const fs::path& file : earlier_results(folder)) {
    std::error_code failure;
    fs::remove(file, failure);
    if (failure) throw resource_error("cannot remove {}: {}", file.string(), failure.message());
  }
}

}  // namespace thetafsi
