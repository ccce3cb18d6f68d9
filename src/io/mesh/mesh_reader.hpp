#pragma once

#include "mesh/mesh.hpp"

namespace thetafsi {

/// A mesh file of any format that is read here, a .geo file, or a mesh-complete folder of
/// SimVascular.
Mesh read_mesh_file(const MeshSpec& spec);

/// The case's mesh, from one file or from one for each side.
Mesh read_mesh_of(const CaseSpec& spec);

}  // namespace thetafsi
