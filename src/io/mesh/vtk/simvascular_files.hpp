#pragma once

#include "io/mesh/elements/element_mesh.hpp"

namespace thetafsi {

class FacePlacer;

/// The .vtu file of a mesh-complete folder.
std::filesystem::path volume_file_in(const MeshSpec& folder);

/// Adds the boundaries of a .vtu file: those of the folder mesh-surfaces beside it, or else of the
/// one .vtp file that goes with it. A file's name stands for its faces, and a ModelFaceID for the
/// faces that have it.
void add_simvascular_faces(FacePlacer& placer, ElementMesh& mesh);

}  // namespace thetafsi
