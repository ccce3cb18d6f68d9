#pragma once

#include "mesh/domain.hpp"

namespace thetafsi {

/// Pairs the faces of the domain's two regions by position, and numbers the interface. The wall's
/// nodes there move onto the fluid's, from which only rounding may part them. Throws an input
/// error, beginning with `origin`, if the regions touch without matching, or not at all.
void find_interface(Domain& domain, const std::string& origin);

/// For a region that runs alone: its interface is where it meets the mesh's other cells.
void mark_faces_against_unused_cells(const Mesh& mesh, Region& region);

}  // namespace thetafsi
