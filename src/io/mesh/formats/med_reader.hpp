#pragma once

#include "io/mesh/elements/element_mesh.hpp"

namespace thetafsi {

/// Reads Salome's .med file, which Debian's Gmsh is built without. Its groups have no tags.
ElementMesh read_med(const MeshSpec& spec);

}  // namespace thetafsi
