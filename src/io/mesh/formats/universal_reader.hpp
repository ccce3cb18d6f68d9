#pragma once

#include "io/mesh/elements/element_mesh.hpp"

namespace thetafsi {

/// Reads an I-DEAS universal file (.unv), with its groups of elements. Gmsh would drop its
/// pyramids, and mix up groups that have one number.
ElementMesh read_universal(const MeshSpec& spec);

}  // namespace thetafsi
