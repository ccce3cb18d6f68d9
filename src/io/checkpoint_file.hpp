#pragma once

// The container of a checkpoint; docs/restarts.md describes its bytes.

#include <fmt/format.h>

#include <cstdint>
#include <iosfwd>
#include <map>
#include <string_view>

#include "linalg/archive.hpp"

namespace thetafsi {

constexpr std::uint32_t checkpoint_format = 1;

/// The CRC-32 of zlib, continued from `before`.
std::uint32_t checksum(std::string_view bytes, std::uint32_t before = 0);

template <class T>
std::string_view bytes_of(const std::vector<T>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(T)};
}

/// The checksum of some values, in hexadecimal.
template <class T>
std::string digest(const std::vector<T>& values) {
  return fmt::format("{:08x}", checksum(bytes_of(values)));
}

/// Writes each record at once, so that only one field at a time is on the host.
class CheckpointWriter final : public Archive {
 public:
  explicit CheckpointWriter(std::ostream& stream);

  /// Ends the file with its checksum.
  void finish();

  [[nodiscard]] bool is_reading() const override { return false; }
  void serialize(const std::string& name, std::vector<double>& values) override;
  void serialize(const std::string& name, std::vector<float>& values) override;
  void serialize(const std::string& name, std::string& text) override;
  void require(bool /*is_sound*/, const std::string& /*name*/) const override {}

 private:
  void write(std::string_view bytes);
  void write_record(const std::string& name, char type, std::string_view data);

  std::ostream& stream_;
  std::uint32_t checksum_ = 0;
};

class CheckpointReader final : public Archive {
 public:
  /// Throws an input error that names `file` if the bytes are damaged or of an unknown format.
  CheckpointReader(std::string bytes, std::string file);

  [[nodiscard]] const std::string& file() const { return file_; }

  [[nodiscard]] bool is_reading() const override { return true; }
  [[nodiscard]] bool has(const std::string& name) const override;
  void serialize(const std::string& name, std::vector<double>& values) override;
  void serialize(const std::string& name, std::vector<float>& values) override;
  void serialize(const std::string& name, std::string& text) override;
  void require(bool is_sound, const std::string& name) const override;

 private:
  template <class Container>
  void read(const std::string& name, char type, Container& values) const;

  std::string bytes_;
  std::string file_;
  /// By name and type.
  std::map<std::pair<std::string_view, char>, std::string_view> records_;
};

}  // namespace thetafsi
