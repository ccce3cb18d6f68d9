#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <string>

namespace thetafsi {

/// Throws an input error, beginning with `origin`, unless `file` is a file that can be read.
void require_readable(const std::filesystem::path& file, const std::string& origin);

/// A text file as UTF-8, whether it was saved so or as UTF-16, with or without a byte-order mark.
std::string read_text_file(const std::filesystem::path& file);

/// The same for bytes that are read already. `file` is for the message.
std::string as_utf8(std::string bytes, const std::filesystem::path& file);

/// A file's bytes, or the first `most` of them.
std::string read_bytes(const std::filesystem::path& file, std::uintmax_t most = UINTMAX_MAX);

/// Only ASCII letters change.
std::string in_lower_case(std::string_view text);

std::string lower_case_extension(const std::filesystem::path& file);

void create_folder(const std::filesystem::path& folder);

/// Has `write` fill a file beside `file`, and then renames it, so that `file` is never half
/// written. `write` returns false, with errno set, if it failed.
void replace_file(const std::filesystem::path& file,
                  const std::function<bool(const std::filesystem::path&)>& write);
void replace_file(const std::filesystem::path& file, const std::string& text);

/// Waits until a file, or a folder's list of files, is on the disk. Returns false if that failed.
bool sync_to_disk(const std::filesystem::path& file);

/// A folder that only this process uses, removed with its contents on destruction.
class TemporaryFolder {
 public:
  TemporaryFolder();
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace thetafsi
