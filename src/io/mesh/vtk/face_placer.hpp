#pragma once

#include <vtkNew.h>
#include <vtkStaticPointLocator.h>
#include <vtkUnstructuredGrid.h>

#include "io/mesh/elements/element_mesh.hpp"

namespace thetafsi {

/// Puts faces that have points of their own onto the cells of a mesh, by position.
class FacePlacer {
 public:
  /// `mesh` has all the points and cells of `grid`.
  FacePlacer(vtkUnstructuredGrid& grid, ElementMesh& mesh);

  [[nodiscard]] bool is_in_a_cell(int point) const { return roles_[point] != Role::unused; }

  /// The cells' nodes at a place of the file: more than one where regions have their own.
  [[nodiscard]] std::vector<int> nodes_at(const Point& place);

  /// The elements of the face around such nodes, one for each region's nodes; they are added if
  /// new. A piece of a second-order triangle stands for all of it. None if the nodes make no face.
  std::vector<int> add_face(std::vector<std::vector<int>> nodes);

  [[nodiscard]] bool is_corner(int point) const { return roles_[point] == Role::corner; }

 private:
  enum class Role { unused, middle, corner };

  [[nodiscard]] std::vector<std::vector<int>> corners_of(
      const std::vector<std::vector<int>>& nodes) const;

  vtkUnstructuredGrid& grid_;
  ElementMesh& mesh_;
  std::vector<Role> roles_;
  /// The ends of the edge that each middle node is on.
  std::map<int, std::array<int, 2>> ends_;
  /// The elements added, by their sorted corners.
  std::map<std::vector<int>, int> added_;
  double tolerance_;
  vtkNew<vtkStaticPointLocator> locator_;
};

}  // namespace thetafsi
