#pragma once

#include "kernels/element/cell_table.hpp"
#include "mesh/region.hpp"

namespace thetafsi {

/// A region for the kernels, with the interface as its Robin faces.
CellTable table_of(const Region& region);

/// The same with every cell taken as straight: near enough for a preconditioner, and cheaper.
CellTable straight_table_of(const Region& region);

FaceTable face_table_of(const Region& region, const std::vector<int>& faces);

/// The positions of the nodes, as a vector field.
std::vector<double> positions_of(const Region& region);

}  // namespace thetafsi
