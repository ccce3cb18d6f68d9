#include "io/files.hpp"

#include <fcntl.h>
#include <iconv.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <fstream>

#include "core/errors.hpp"

namespace thetafsi {
namespace {

namespace fs = std::filesystem;

constexpr std::uintmax_t most_text_megabytes = 64;

/// Text files here begin with an ASCII character, so its zero byte also marks UTF-16.
const char* utf16_flavour(const std::string& bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.rfind("\xFF\xFE", 0) == 0 || (bytes[0] != '\0' && bytes[1] == '\0')) return "UTF-16LE";
  if (bytes.rfind("\xFE\xFF", 0) == 0 || (bytes[0] == '\0' && bytes[1] != '\0')) return "UTF-16BE";
  return nullptr;
}

std::string to_utf8(std::string bytes, const char* encoding, const fs::path& file) {
  std::string text(2 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  std::size_t from_left = bytes.size();
  std::size_t to_left = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  iconv(converter, &from, &from_left, &to, &to_left);
  iconv_close(converter);
  if (from_left != 0) {
    throw input_error("{}: this is not valid {} text; save it as UTF-8", file.string(), encoding);
  }
  text.resize(text.size() - to_left);
  return text;
}

}  // namespace

void require_readable(const fs::path& file, const std::string& origin) {
  std::error_code ignored;
  const std::string prefix = origin.empty() ? "" : origin + ": ";
  if (fs::exists(file, ignored) && !fs::is_regular_file(file, ignored)) {
    throw input_error("{}{} is not a file", prefix, file.string());
  }
  if (!std::ifstream(file)) {
    throw input_error("{}cannot read {}: {}", prefix, file.string(), std::strerror(errno));
  }
}

std::string read_text_file(const fs::path& file) {
  require_readable(file, "");
  if (fs::file_size(file) > most_text_megabytes << 20U) {
    throw input_error("{} is over the limit of {} MB for a text file", file.string(),
                      most_text_megabytes);
  }
  return as_utf8(read_bytes(file), file);
}

std::string as_utf8(std::string bytes, const fs::path& file) {
  if (const char* encoding = utf16_flavour(bytes)) bytes = to_utf8(bytes, encoding, file);
  const std::string byte_order_mark = "\xEF\xBB\xBF";
  while (bytes.rfind(byte_order_mark, 0) == 0) bytes.erase(0, byte_order_mark.size());
  return bytes;
}

std::string read_bytes(const fs::path& file, std::uintmax_t most) {
  std::string bytes(std::min(fs::file_size(file), most), '\0');
  std::ifstream stream(file, std::ios::binary);
  stream.read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  bytes.resize(stream.gcount());
  return bytes;
}

std::string in_lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

std::string lower_case_extension(const fs::path& file) {
  return in_lower_case(file.extension().string());
}

bool sync_to_disk(const fs::path& file) {
  const int descriptor = open(file.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return false;
  // Some file systems cannot do it at all.
  const bool synced = fsync(descriptor) == 0 || errno == EINVAL;
  close(descriptor);
  return synced;
}

void create_folder(const fs::path& folder) {
  std::error_code failure;
  fs::create_directories(folder, failure);
  if (failure) throw resource_error("cannot create {}: {}", folder.string(), failure.message());
}

void replace_file(const fs::path& file, const std::function<bool(const fs::path&)>& write) {
  const fs::path draft = file.string() + ".part";
  std::error_code failure;
  errno = 0;
  if (write(draft)) {
    fs::rename(draft, file, failure);
  } else {
    failure.assign(errno != 0 ? errno : EIO, std::generic_category());
  }
  if (!failure) return;
  std::error_code ignored;
  fs::remove(draft, ignored);
  throw resource_error("cannot write {}: {}", file.string(), failure.message());
}

void replace_file(const fs::path& file, const std::string& text) {
  replace_file(file, [&text](const fs::path& draft) {
    std::ofstream stream(draft, std::ios::binary);
    stream << text;
    stream.close();
    return stream.good();
  });
}

TemporaryFolder::TemporaryFolder() {
  std::error_code missing;
  const fs::path parent = fs::temp_directory_path(missing);
  std::string name = ((missing ? "/tmp" : parent) / "thetafsi-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) {
    throw resource_error("cannot create the folder {}: {}", name, std::strerror(errno));
  }
  path_ = name;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace thetafsi
