#pragma once

#include <map>

#include "mesh/mesh.hpp"

namespace thetafsi {

/// A mesh in Gmsh's terms: tagged nodes, and simplices in tagged entities.
struct MshModel {
  /// A dimension and a tag.
  using Key = std::pair<int, int>;

  struct Entity {
    std::vector<int> groups;
    /// The nodes' tags, element after element, for each of Gmsh's element types.
    std::map<int, std::vector<std::size_t>> elements;
  };

  std::vector<std::size_t> node_tags;
  /// Three for each node.
  std::vector<double> coordinates;
  std::map<Key, Entity> entities;
  std::map<Key, std::string> group_names;
  /// Otherwise each entity is a group.
  bool has_groups = false;
};

struct MshSimplex {
  int dim;
  int nodes;
};

/// Nothing unless the element type is a simplex of order 1 or 2.
std::optional<MshSimplex> msh_simplex(int type);

/// The elements of the two highest dimensions must be such simplices, of nodes that exist.
Mesh mesh_of(const MeshSpec& spec, const MshModel& model);

}  // namespace thetafsi
