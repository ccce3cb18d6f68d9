#pragma once

#include <string_view>

#include "io/mesh/gmsh/msh_model.hpp"

namespace thetafsi {

/// Reads the commonest .msh files without loading Gmsh: text in format 2.2 or 4.1, with simplices,
/// their groups, and nothing else. Returns nothing for any other file, and for a damaged one, so
/// that Gmsh decides what it means.
std::optional<MshModel> read_plain_msh(std::string_view text);

}  // namespace thetafsi
