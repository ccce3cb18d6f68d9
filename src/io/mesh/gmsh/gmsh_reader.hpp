#pragma once

#include "io/mesh/elements/element_mesh.hpp"

namespace thetafsi {

/// Never runs a script.
ElementMesh read_msh(const MeshSpec& spec);

/// The same through the Gmsh SDK, even if the file is a plain one.
ElementMesh read_with_gmsh_library(const MeshSpec& spec);

/// Runs a .geo script, and meshes it.
ElementMesh read_geo(const MeshSpec& spec);

/// The simplices of either, by the file's ending.
Mesh read_gmsh(const MeshSpec& spec);

std::string gmsh_version();

}  // namespace thetafsi
