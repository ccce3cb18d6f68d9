#pragma once

#include "case/spec.hpp"

namespace thetafsi {

/// Runs a .geo file in the open Gmsh session, and meshes it unless it does so itself. Returns
/// Gmsh's errors, if they left a whole mesh; any others are an input error.
std::vector<std::string> mesh_geo_script(const MeshSpec& spec,
                                         const std::filesystem::path& scratch);

}  // namespace thetafsi
