#pragma once

#include <string>
#include <vector>

#include "case/spec.hpp"
#include "mesh/point.hpp"

namespace thetafsi {

/// A mesh of straight simplices, as a file holds it.
struct Mesh {
  /// Cells (of the mesh's dimension) or facets (one below).
  struct Group {
    int dim = 0;
    int tag = 0;
    std::string name;
    std::vector<int> elements;
  };

  int dim = 0;
  std::vector<Point> points;
  /// dim + 1 points for each cell, in either orientation.
  std::vector<int> cells;
  /// dim points for each facet.
  std::vector<int> facets;
  std::vector<Group> groups;
};

/// The sorted elements of the named groups of dimension `dim`. A group that does not exist is an
/// input error that lists those that do.
std::vector<int> elements_in(const Mesh& mesh, int dim, const Groups& groups);

bool has_group(const Mesh& mesh, int dim, const std::string& name);

/// `"inlet" (11)`, or `11` for a group without a name.
std::string describe(const Mesh::Group& group);

}  // namespace thetafsi
