#pragma once

#include "mesh/mesh.hpp"

namespace thetafsi {

/// Reads a .msh file, or meshes a .geo file, through the Gmsh SDK. Only a .geo runs as a script.
Mesh read_gmsh(const MeshSpec& spec);

std::string gmsh_version();

}  // namespace thetafsi
