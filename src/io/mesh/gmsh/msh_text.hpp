#pragma once

#include "io/mesh/gmsh/msh_model.hpp"

namespace thetafsi {

/// A .msh file, looked over before Gmsh opens it. Gmsh would run a file that is no mesh as a
/// script, and would allocate whatever the counts in a damaged one ask for.
struct MshText {
  /// Throws an input error.
  explicit MshText(const MeshSpec& spec);

  /// Gives the elements of MSH 2 distinct numbers and positive physical tags. Gmsh would keep only
  /// the last of those with one number, and take a negative tag to mean all elements.
  void tidy_elements();

  /// From the first section of the mesh on, in UTF-8.
  std::string bytes;
  /// Whether those differ from the file's.
  bool is_changed = false;
  double version = 1;
  bool is_binary = false;
  /// Gmsh cuts long names, and gives a name to one group of a dimension only.
  std::map<MshModel::Key, std::string> group_names;
  int partitions = 0;
  /// If $Elements has no end: why Gmsh may fail to read the file.
  std::string cut;
};

}  // namespace thetafsi
