#pragma once

#include "io/mesh/elements/element_mesh.hpp"

namespace thetafsi {

/// Reads a .vtu or .vtk file: its cells, the faces among them, and their tags. A .vtu also gets the
/// faces of SimVascular's files beside it.
ElementMesh read_vtk(const MeshSpec& spec);

}  // namespace thetafsi
