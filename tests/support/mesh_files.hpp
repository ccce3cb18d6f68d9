#pragma once

#include <gmock/gmock.h>

#include "io/files.hpp"
#include "io/mesh/mesh_reader.hpp"
#include "mesh/listing.hpp"
#include "thetafsi/error.hpp"

namespace thetafsi::test {

/// Reads mesh files in a folder of its own.
class MeshFiles {
 public:
  [[nodiscard]] std::filesystem::path path(const std::string& name) const {
    return folder_.path() / name;
  }

  /// Copies a folder of tests/fixtures/meshes here.
  void take(const std::string& fixture) const {
    std::filesystem::copy(THETAFSI_SOURCE "/tests/fixtures/meshes/" + fixture, folder_.path(),
                          std::filesystem::copy_options::recursive);
  }

  [[nodiscard]] Mesh read(const std::string& name) const {
    return read_mesh_file({path(name), 1, {}, ""});
  }

  [[nodiscard]] std::string listing(const std::string& name) const {
    return list_groups(read(name));
  }

  [[nodiscard]] std::string listing(const std::string& name, const std::string& bytes) const {
    replace_file(path(name), bytes);
    return listing(name);
  }

  /// Expects an input error, and returns its message.
  [[nodiscard]] std::string refusal(const std::string& name) const {
    try {
      ADD_FAILURE() << name << " opens: " << listing(name);
      return "";
    } catch (const Error& error) {
      EXPECT_EQ(error.kind(), Error::Kind::input);
      return error.what();
    }
  }

  [[nodiscard]] std::string refusal(const std::string& name, const std::string& bytes) const {
    replace_file(path(name), bytes);
    return refusal(name);
  }

  /// With the first `old_text` replaced.
  static std::string edited(std::string text, const std::string& old_text,
                            const std::string& new_text) {
    return text.replace(text.find(old_text), old_text.size(), new_text);
  }

  template <class... Parts>
  static auto has(const Parts&... parts) {
    return ::testing::AllOf(::testing::HasSubstr(parts)...);
  }

 private:
  TemporaryFolder folder_;
};

}  // namespace thetafsi::test
