#pragma once

#include "mesh/mesh.hpp"

namespace thetafsi {

/// Reads a mesh-complete folder, or the .vtu file in it, through VTK. Each file in mesh-surfaces
/// becomes a boundary with the file's name, joined to the cells by position.
Mesh read_simvascular(const MeshSpec& spec);

}  // namespace thetafsi
