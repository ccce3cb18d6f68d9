#pragma once

#include "io/mesh/elements/diagonals.hpp"

namespace thetafsi {

/// The halves of a quadrilateral, without any that has a point twice.
std::vector<std::array<int, 3>> halves_of(const Quadrilateral& corners, int start);

/// Takes up the curved edges of a second-order cell.
void bend_edges(const ElementMesh& source, const ElementMesh::Element& cell, Mesh& mesh);

/// Appends the simplices of a cell that is none itself, with their curved edges, and perhaps a new
/// point. Returns false if the cell is too tangled for that. `part` is the source's number.
bool split_cell(const ElementMesh& source, const ElementMesh::Element& cell,
                const Diagonals& diagonals, int part, Mesh& mesh);

}  // namespace thetafsi
