#pragma once

#include "case/spec.hpp"

namespace thetafsi {

/// Runs a .geo file in the open Gmsh session, and meshes it unless it does so itself.
void mesh_geo_script(const MeshSpec& spec, const std::filesystem::path& scratch);

}  // namespace thetafsi
