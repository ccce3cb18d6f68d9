#include "simulation/output_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <regex>

#include "case/spec.hpp"
#include "core/errors.hpp"
#include "io/files.hpp"

namespace thetafsi {
namespace {

namespace fs = std::filesystem;
using Files = std::vector<fs::path>;

bool begins_with(const fs::path& file, const std::string& start) {
  std::string line;
  std::ifstream stream(file);
  return std::getline(stream, line) && (line + "\n").rfind(start, 0) == 0;
}

void add_existing(const fs::path& folder, std::initializer_list<const char*> names, Files& files) {
  std::error_code missing;
  for (const char* name : names) {
    if (fs::exists(fs::symlink_status(folder / name, missing))) files.push_back(folder / name);
  }
}

/// The field files after a step, and what only the end of a run writes.
Files results_after(const fs::path& folder, int step) {
  Files files;
  add_existing(folder, {"summary.json", "report.html"}, files);
  const std::regex field_file(
      R"((?:fluid|solid|wall)_(\d{1,10})(?:\.pvtu|(?:_\d+)?\.vtu)(\.part)?)");
  std::error_code missing;
  for (const auto& entry : fs::directory_iterator(folder / "fields", missing)) {
    const std::string name = entry.path().filename();
    std::smatch match;
    if (std::regex_match(name, match, field_file) && std::stol(match[1]) > step)
      files.push_back(entry);
  }
  return files;
}

/// The index comes first, so that it never lists a file that is gone.
Files all_results(const fs::path& folder) {
  Files files;
  add_existing(folder, {"solution.pvd", "probes.csv", "history.csv", "case.toml"}, files);
  for (const fs::path& file : results_after(folder, -1)) files.push_back(file);
  std::error_code missing;
  for (const auto& entry : fs::directory_iterator(folder / "lines", missing)) {
    if (entry.path().extension() == ".csv" && begins_with(entry, "t,distance,x,y,")) {
      files.push_back(entry);
    }
  }
  return files;
}

void remove_files(const Files& files) {
  for (const fs::path& file : files) {
    std::error_code failure;
    fs::remove(file, failure);
    if (failure) throw resource_error("cannot remove {}: {}", file.string(), failure.message());
  }
}

}  // namespace

// The system drops this lock when its process dies, so none is ever stale.
OutputFolder::Lock::Lock(const fs::path& folder)
    : descriptor_(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
  // On a file system without locks, the run goes on unguarded.
  if (flock(descriptor_, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK) return;
  close(descriptor_);
  throw input_error("{} is in use by another run; wait for it, or choose another --out",
                    folder.string());
}

OutputFolder::Lock::~Lock() {
  close(descriptor_);
}

OutputFolder::OutputFolder(fs::path path, Use use) : path_(std::move(path)), use_(use) {
  std::error_code missing;
  if (!fs::exists(path_, missing)) return;
  if (!fs::is_directory(path_, missing)) {
    throw input_error("{} is not a folder; choose another --out", path_.string());
  }
  lock_and_check();
}

void OutputFolder::lock_and_check() {
  lock_ = std::make_unique<Lock>(path_);
  std::error_code missing;
  const fs::path case_copy = path_ / "case.toml";
  if (fs::exists(case_copy, missing) && !begins_with(case_copy, filled_case_header)) {
    throw input_error("{} was not written by a run, and would be replaced; choose another --out",
                      case_copy.string());
  }
  const bool has_checkpoint = fs::exists(checkpoint(), missing);
  const bool has_results = !all_results(path_).empty();
  if (use_ == Use::fresh && (has_results || has_checkpoint)) {
    throw input_error(
        "{} holds earlier results; add --resume or --overwrite, or choose another --out",
        path_.string());
  }
  if (use_ == Use::resume && has_results && !has_checkpoint) {
    throw input_error("{} holds results, but no checkpoint to resume from; --overwrite starts anew",
                      path_.string());
  }
}

std::unique_ptr<CheckpointReader> OutputFolder::read_checkpoint() const {
  std::error_code missing;
  if (!lock_ || !fs::exists(checkpoint(), missing)) return nullptr;
  require_readable(checkpoint(), "");
  std::string bytes(fs::file_size(checkpoint()), '\0');
  std::ifstream(checkpoint(), std::ios::binary)
      .read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  return std::make_unique<CheckpointReader>(std::move(bytes), checkpoint());
}

void OutputFolder::create() {
  if (!lock_) {
    create_folder(path_);
    // Whatever is there now has come from another run since we looked.
    if (use_ == Use::resume) use_ = Use::fresh;
    lock_and_check();
  }
  create_folder(checkpoint().parent_path());
}

void OutputFolder::write_checkpoint(const std::function<void(Archive&)>& write,
                                    bool wait_for_disk) const {
  replace_file(checkpoint(), [&](const fs::path& draft) {
    std::ofstream stream(draft, std::ios::binary);
    CheckpointWriter writer(stream);
    write(writer);
    writer.finish();
    stream.close();
    return stream.good() && (!wait_for_disk || sync_to_disk(draft));
  });
}

void OutputFolder::remove_results() const {
  remove_files(all_results(path_));
}

void OutputFolder::remove_results_after(int step) const {
  remove_files(results_after(path_, step));
}

}  // namespace thetafsi
