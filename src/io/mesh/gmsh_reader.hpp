#pragma once

#include "mesh/mesh.hpp"

namespace thetafsi {

/// Reads a .msh file, or meshes a .geo file. Only a .geo runs as a script.
Mesh read_gmsh(const MeshSpec& spec);

/// The same through the Gmsh SDK, even if the file is a plain one.
Mesh read_with_gmsh_library(const MeshSpec& spec);

std::string gmsh_version();

}  // namespace thetafsi
