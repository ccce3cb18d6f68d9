#pragma once

#include <map>

#include "io/mesh/elements/element_mesh.hpp"

namespace thetafsi {

/// A mesh in Gmsh's terms: tagged nodes, and elements in tagged entities.
struct MshModel {
  /// A dimension and a tag.
  using Key = std::pair<int, int>;

  struct Entity {
    std::vector<int> groups;
    /// The nodes' tags, element after element, for each of Gmsh's element types.
    std::map<int, std::vector<std::size_t>> elements;
  };

  /// For MSH 2, whose elements each have a group, when those have served as the entities.
  void take_entities_as_groups();

  std::vector<std::size_t> node_tags;
  /// Three for each node.
  std::vector<double> coordinates;
  std::map<Key, Entity> entities;
  std::map<Key, std::string> group_names;
  /// Otherwise each entity is a group, and has no name.
  bool has_groups = false;
};

constexpr int msh_point_type = 15;

/// Null unless Gmsh's type is a line, a face or a cell of order 1 or 2.
const ElementType* msh_element_type(int type);

/// Elements of other types are passed over.
ElementMesh elements_of(const MeshSpec& spec, const MshModel& model);

}  // namespace thetafsi
