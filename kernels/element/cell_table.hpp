#pragma once

#include <vector>

#include "kernels/element/simplex.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {

/// What an operator needs to know of a region, on the host. Cells are best ordered so that
/// halving the list again and again gives compact pieces. A table may have faces alone.
struct CellTable {
  int dim = 0;
  int node_count = 0;
  int vertex_count = 0;
  /// The P1 index of each node; -1 at edge midpoints.
  std::vector<int> vertex_of_node;
  std::vector<int> cell_nodes;
  /// simplex::geometry_size numbers for each cell.
  std::vector<double> cell_geometry;
  /// Cells that are integrated by quadrature; above, they have no volume. For each point of
  /// point_rule in each of them, simplex::geometry_size numbers, with the weight in the volume.
  std::vector<int> curved_cells;
  std::vector<double> point_geometry;
  /// The faces that carry the Robin term, in the order of their cells.
  std::vector<int> face_nodes;
  std::vector<double> face_areas;
  std::vector<int> face_cells;

  [[nodiscard]] int cell_count() const { return length(cell_nodes) / simplex::nodes(dim); }
  [[nodiscard]] int face_count() const { return length(face_areas); }
};

/// Some faces of a region, oriented outwards: their nodes, and the P1 indices of their vertices.
struct FaceTable {
  int dim = 0;
  std::vector<int> nodes;
  std::vector<int> vertices;
};

}  // namespace thetafsi
