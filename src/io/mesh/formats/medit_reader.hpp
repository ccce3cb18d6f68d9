#pragma once

#include "io/mesh/elements/element_mesh.hpp"

namespace thetafsi {

/// Reads a Medit .mesh file, whose references are the tags. Gmsh would drop its prisms and
/// pyramids, and misread two coordinates as three.
ElementMesh read_medit(const MeshSpec& spec);

}  // namespace thetafsi
