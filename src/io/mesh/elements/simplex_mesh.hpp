#pragma once

#include "io/mesh/elements/element_mesh.hpp"

namespace thetafsi {

/// Keeps the cells and their faces, and splits those that are not simplices. Where the parts meet,
/// they are split alike.
std::vector<Mesh> simplex_meshes(std::vector<ElementMesh> parts);

Mesh simplex_mesh(ElementMesh elements);

}  // namespace thetafsi
