#pragma once

#include <array>
#include <optional>
#include <set>
#include <vector>

#include "kernels/element/simplex.hpp"
#include "kernels/runtime/array.hpp"
#include "mesh/geometry.hpp"
#include "mesh/mesh.hpp"
#include "thetafsi/error.hpp"

namespace thetafsi {

/// Where cells that touch on separate points of the mesh are joined. Empty if there is no such
/// place.
struct Seams {
  /// For each point of the mesh, the one that stands for it.
  std::vector<int> kept_points;
  /// They are no longer on the outside.
  std::set<FaceKey> faces;
};

/// Some cells of a mesh, with their own P2 and P1 numbering. Cells are positively oriented and
/// ordered by recursive bisection; nodes and vertices are numbered by first use.
struct Region {
  /// A face of one cell only, oriented outwards.
  struct Face {
    std::array<int, 6> nodes{};
    int cell = 0;
    /// By its cell's own points, also where a seam has replaced them.
    FaceKey key{};
    bool on_interface = false;
  };

  Region() = default;
  /// Throws an input error, beginning with `origin`, if the cells are not a valid mesh.
  Region(const Mesh& mesh, const std::vector<int>& mesh_cells, const std::string& origin,
         const Seams& seams = {});

  /// A side that the case does not have is an empty region.
  [[nodiscard]] bool empty() const { return points.empty(); }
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

  // Of the straight cell or face between the corners.
  [[nodiscard]] Corners corners(int cell) const;
  [[nodiscard]] Corners corners(const Face& face) const;
  [[nodiscard]] CellGeometry geometry(int cell) const { return cell_geometry(dim, corners(cell)); }
  [[nodiscard]] Point area_vector(const Face& face) const;
  [[nodiscard]] Point centre(const Face& face) const;

  // Of the true, perhaps curved, cell or face at a point.
  [[nodiscard]] NodePoints node_points(int cell) const;
  [[nodiscard]] NodePoints node_points(const Face& face) const;
  [[nodiscard]] CellGeometry geometry(int cell, const Barycentric& at) const;
  [[nodiscard]] Point area_vector(const Face& face, const Barycentric& at) const;

  [[nodiscard]] bool is_curved(int cell) const;
  [[nodiscard]] double area(const Face& face) const;
  [[nodiscard]] double volume() const;
  [[nodiscard]] Box bounds() const;

  int dim = 0;
  std::vector<Point> points;
  std::vector<int> cell_nodes;
  /// The two vertices that each node lies between; the same one twice for a vertex.
  std::vector<std::array<int, 2>> parents;
  std::vector<int> node_of_vertex;
  std::vector<int> mesh_point_of_vertex;
  std::vector<int> mesh_cell_of_cell;
  /// In the order of their cells.
  std::vector<Face> faces;
  /// Sorted.
  std::vector<int> curved_cells;
  /// Curved cells make `volume` slow. It returns this, once the points are final and it is set.
  std::optional<double> known_volume;
};

/// For a face that has more than one cell on the same side of it.
Error overlapping_cells(const Region& region, const Region::Face& face, const std::string& origin);

}  // namespace thetafsi
