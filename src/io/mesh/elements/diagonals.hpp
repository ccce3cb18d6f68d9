#pragma once

#include "io/mesh/elements/element_mesh.hpp"

namespace thetafsi {

/// The points around a quadrilateral.
using Quadrilateral = std::array<int, 4>;

/// The corner, 0 or 1, at which the better diagonal of a 2D cell starts.
int best_diagonal(const std::vector<Point>& points, const Quadrilateral& corners);

/// Chooses a diagonal for each quadrilateral face of some 3D meshes. The choice goes by position,
/// so faces that coincide get the same one, whatever their nodes and whichever their file.
///
/// A diagonal starts at the face's first corner in one order of all points, which lets every cell
/// be split without a new point. It gives way only
/// to triangles that lie on the face, and where the face is not convex.
class Diagonals {
 public:
  explicit Diagonals(const std::vector<ElementMesh>& parts);

  /// The corner, 0 or 1, at which the diagonal of a face of mesh number `part` starts.
  [[nodiscard]] int start(int part, Quadrilateral corners) const;

 private:
  template <class Visit>
  void for_each_element(const std::vector<ElementMesh>& parts, const Visit& visit) const;
  void find_twins(const std::vector<ElementMesh>& parts);
  void find_columns(const std::vector<ElementMesh>& parts);
  void find_triangles(const std::vector<ElementMesh>& parts);
  [[nodiscard]] bool precedes(int a, int b) const;

  /// Of all parts, each from its offset on.
  std::vector<Point> points_;
  std::vector<int> offsets_;
  /// For each point, the one that stands for all at its place.
  std::vector<int> twin_;
  /// For each point, the one that stands for all above and below it in a stack of thin hexahedra.
  /// Two sides of a thin, warped cell would cut each other if their diagonals crossed.
  std::vector<int> column_;
  /// Sorted: those that could be half of a quadrilateral, of cells and of the boundary.
  std::array<std::vector<FaceKey>, 2> triangles_;
};

}  // namespace thetafsi
