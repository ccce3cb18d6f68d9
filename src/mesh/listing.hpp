#pragma once

#include "mesh/mesh.hpp"

namespace thetafsi {

/// "3D", or "2D" with the plane if that is not the usual one.
std::string describe_space(const Mesh& mesh);

/// The text of `thetafsi mesh`: regions and boundaries, with their sizes and bounding boxes,
/// and the notes.
std::string list_groups(const Mesh& mesh);

}  // namespace thetafsi
