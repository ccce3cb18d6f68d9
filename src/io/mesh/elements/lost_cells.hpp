#pragma once

// Gmsh leaves pyramids out of .inp, .unv and .mesh files, and prisms out of .mesh files, without a
// word. These throw an input error if the mesh shows the gaps.

#include "io/mesh/elements/element_mesh.hpp"

namespace thetafsi {

void require_no_lost_pyramids(const ElementMesh& mesh);

void require_no_lost_prisms(const ElementMesh& mesh);

}  // namespace thetafsi
