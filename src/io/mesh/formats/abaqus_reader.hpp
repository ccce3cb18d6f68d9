#pragma once

#include "io/mesh/elements/element_mesh.hpp"

namespace thetafsi {

/// Reads an Abaqus .inp file, which Gmsh only writes. Its element sets and its surfaces are the
/// groups, and have no tags.
ElementMesh read_abaqus(const MeshSpec& spec);

}  // namespace thetafsi
