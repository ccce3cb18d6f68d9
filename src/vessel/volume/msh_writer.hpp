#pragma once

#include "vessel/volume/volume_mesh.hpp"

namespace thetafsi {

/// The mesh as second-order elements in Gmsh's format 4.1, with its coordinates times `scale`.
/// Without a wall of cells, "wall" names the lumen's faces.
std::string msh_text_of(const VolumeMesh& mesh, const std::vector<std::string>& opening_names,
                        double scale);

}  // namespace thetafsi
