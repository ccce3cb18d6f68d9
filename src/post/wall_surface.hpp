#pragma once

#include "kernels/boundary/wall_shear.hpp"
#include "linalg/host_matrix.hpp"
#include "problem/problem.hpp"

namespace thetafsi {

/// Whether a face of the fluid is part of its wall: the interface, or a no-slip face.
bool is_wall(const Problem& problem, int face);

/// The fluid's wall as a surface of P2 faces, with numberings of its own for nodes and vertices.
/// A rank's part has all nodes of its fluid that are on the wall, even where it has no face.
class WallSurface {
 public:
  explicit WallSurface(const Problem& problem);

  /// By their index in the fluid.
  [[nodiscard]] const std::vector<int>& faces() const { return faces_; }
  /// The fluid's other faces that have a vertex on the wall.
  [[nodiscard]] std::vector<int> bordering_faces() const;
  /// The fluid's node for each of the wall's.
  [[nodiscard]] const std::vector<int>& fluid_nodes() const { return fluid_nodes_; }
  [[nodiscard]] bool has_node(int fluid_node) const {
    return std::binary_search(fluid_nodes_.begin(), fluid_nodes_.end(), fluid_node);
  }
  [[nodiscard]] const std::vector<int>& face_nodes() const { return face_nodes_; }
  /// The integral of each vertex's hat, on the undeformed wall. Not for a rank's part.
  [[nodiscard]] const std::vector<double>& vertex_areas() const { return vertex_areas_; }
  /// The fluid's vertex for each of the wall's.
  [[nodiscard]] const std::vector<int>& fluid_vertices() const { return fluid_vertices_; }

  [[nodiscard]] const Sharing& nodes() const { return nodes_; }
  [[nodiscard]] const Sharing& vertices() const { return vertices_; }

  [[nodiscard]] ShearFaces on_device() const;

  /// From a scalar at the wall's vertices to its linear interpolant at the wall's nodes.
  [[nodiscard]] HostMatrix interpolation() const;

 private:
  void number_whole();
  void number_part(const Problem& problem);

  const Region& fluid_;
  std::vector<int> faces_;
  std::vector<int> fluid_nodes_;
  std::vector<int> face_nodes_;
  std::vector<int> fluid_vertices_;
  /// By vertex of the fluid; -1 off the wall.
  std::vector<int> wall_vertices_;
  std::vector<double> vertex_areas_;
  Sharing nodes_;
  Sharing vertices_;
};

}  // namespace thetafsi
