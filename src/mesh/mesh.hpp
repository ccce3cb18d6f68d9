#pragma once

#include <string>
#include <vector>

#include "case/spec.hpp"
#include "core/point.hpp"

namespace thetafsi {

/// The sorted mesh points of a face, which name it across regions. In 2D the first is -1.
using FaceKey = std::array<int, 3>;

FaceKey face_key(int dim, const int* mesh_points);

/// A mesh of simplices, as a file holds it.
struct Mesh {
  /// Cells (of the mesh's dimension) or facets (one below).
  struct Group {
    int dim = 0;
    int tag = 0;
    std::string name;
    std::vector<int> elements;
    /// Otherwise it is only another name for other groups' elements.
    bool is_listed = true;
  };

  /// The tag of a group that its file only names.
  static constexpr int no_tag = std::numeric_limits<int>::min();

  /// Takes up the node in the middle of an edge of a second-order cell.
  void bend_edge(int a, int b, const Point& middle);
  [[nodiscard]] Point middle_of_edge(int a, int b) const;

  [[nodiscard]] int cell_count() const { return static_cast<int>(cells.size()) / (dim + 1); }
  [[nodiscard]] FaceKey facet_key(int facet) const;

  int dim = 0;
  std::vector<Point> points;
  /// dim + 1 points for each cell, in either orientation.
  std::vector<int> cells;
  /// dim points for each facet.
  std::vector<int> facets;
  std::vector<Group> groups;
  /// For each curved edge, by its ordered points, how far its middle is from the straight edge's.
  std::map<std::pair<int, int>, Point> bends;
  /// If the sides came in two files, the first cell from the solid's.
  std::optional<int> first_solid_cell;
  /// The file's axes that are x and y of a 2D mesh.
  std::string plane = "xy";
  /// What the reader changed or passed over, for the user to know.
  std::vector<std::string> notes;
};

/// The two in one mesh. They share no points, but a name or a tag may stand for groups of both.
Mesh joined(Mesh fluid, const Mesh& solid, const std::string& origin);

/// The sorted cells of a side's region.
std::vector<int> cells_of(const Mesh& mesh, Side side, const Groups& region);

/// The sorted elements of the named groups of dimension `dim`. A group that does not exist is an
/// input error that lists those that do.
std::vector<int> elements_in(const Mesh& mesh, int dim, const Groups& groups);

bool has_group(const Mesh& mesh, int dim, const std::string& name);

/// `"inlet" (11)`, or just the name or the tag of a group that has only one.
std::string describe(const Mesh::Group& group);

}  // namespace thetafsi
