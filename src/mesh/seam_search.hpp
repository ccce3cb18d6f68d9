#pragma once

#include "mesh/region.hpp"

namespace thetafsi {

/// Finds where the cells of one region touch on separate nodes. Faces that one of `boundaries`
/// selects are a slit, and stay apart. Throws an input error, beginning with `origin`, if other
/// faces touch without matching.
Seams find_seams(const Mesh& mesh, const Region& region, Side side,
                 const std::vector<BoundarySpec>& boundaries, const std::string& origin,
                 std::vector<std::string>& notes);

}  // namespace thetafsi
