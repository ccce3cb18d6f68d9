#pragma once

#include "io/mesh/elements/mesh_checks.hpp"

namespace thetafsi {

/// If the file is not what its ending says, or is of a kind that we know and do not read: what it
/// is, and what to do.
std::optional<std::string> wrong_kind(const std::filesystem::path& file);

/// The same for the kinds that hold no data of their own: archives, pointers and empty files.
std::optional<std::string> wrong_container(const std::filesystem::path& file);

/// Reads a file. If that fails and the file is of the wrong kind, the error says so instead.
template <class Read>
auto naming_the_kind(const MeshSpec& spec, const Read& read) {
  try {
    return read();
  } catch (const Error& error) {
    const auto kind = error.kind() == Error::Kind::input ? wrong_kind(spec.file) : std::nullopt;
    if (kind) throw mesh_error(spec, *kind);
    throw;
  }
}

}  // namespace thetafsi
