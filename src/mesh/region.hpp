#pragma once

#include <array>
#include <vector>

#include "kernels/cell_table.hpp"
#include "mesh/geometry.hpp"
#include "mesh/mesh.hpp"
#include "thetafsi/error.hpp"

namespace thetafsi {

/// The sorted mesh points of a face, which name it across regions. In 2D the first is -1.
using FaceKey = std::array<int, 3>;

FaceKey face_key(int dim, const int* mesh_points);

/// Some cells of a mesh, with their own P2 and P1 numbering. Cells are positively oriented and
/// ordered by recursive bisection; nodes and vertices are numbered by first use.
struct Region {
  /// A face of one cell only, oriented outwards.
  struct Face {
    std::array<int, 6> nodes{};
    int cell = 0;
    FaceKey key{};
    bool on_interface = false;
  };

  Region() = default;
  /// Throws an input error, beginning with `origin`, if the cells are not a valid mesh.
  Region(const Mesh& mesh, const std::vector<int>& mesh_cells, const std::string& origin);

  [[nodiscard]] int node_count() const { return length(points); }
  [[nodiscard]] int vertex_count() const { return length(node_of_vertex); }
  [[nodiscard]] int cell_count() const { return length(cell_nodes) / simplex::nodes(dim); }
  [[nodiscard]] int face_node_count() const { return simplex::nodes(dim - 1); }
  /// The length of a P2 vector field.
  [[nodiscard]] int vector_size() const { return dim * node_count(); }
  [[nodiscard]] const int* nodes_of(int cell) const {
    return &cell_nodes[static_cast<std::size_t>(cell) * simplex::nodes(dim)];
  }
  [[nodiscard]] int vertex(int node) const { return parents[node][0]; }
  [[nodiscard]] std::vector<Point> points_of(const std::vector<int>& nodes) const;
  /// A P1 scalar field, given by vertex, at every node.
  [[nodiscard]] std::vector<double> at_nodes(const std::vector<double>& by_vertex) const;
  [[nodiscard]] Corners corners(int cell) const;
  [[nodiscard]] Corners corners(const Face& face) const;
  [[nodiscard]] CellGeometry geometry(int cell) const { return cell_geometry(dim, corners(cell)); }
  [[nodiscard]] Point area_vector(const Face& face) const;
  [[nodiscard]] Point centre(const Face& face) const;
  [[nodiscard]] double volume() const;
  /// The region for the kernels, with the interface as its Robin faces.
  [[nodiscard]] CellTable table() const;

  int dim = 0;
  std::vector<Point> points;
  std::vector<int> cell_nodes;
  /// The two vertices that each node lies between; the same one twice for a vertex.
  std::vector<std::array<int, 2>> parents;
  std::vector<int> node_of_vertex;
  std::vector<int> mesh_point_of_vertex;
  /// In the order of their cells.
  std::vector<Face> faces;
};

/// For a face that has more than one cell on the same side of it.
Error overlapping_cells(const Region& region, const Region::Face& face, const std::string& origin);

}  // namespace thetafsi
