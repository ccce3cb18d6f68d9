#pragma once

// What boundaries and probes read alike.

#include "io/case/key_reader.hpp"

namespace thetafsi {

/// From `on` or `where`.
FaceSelection read_faces(KeyReader& table);

/// `implied` is the only side that suits `what`, the value of `key`, if there is one.
std::optional<Side> read_side(KeyReader& table, std::optional<Side> implied, const std::string& key,
                              const std::string& what);

}  // namespace thetafsi
