#include "io/mesh/gmsh/gmsh_model.hpp"

#include <algorithm>

#include "io/mesh/elements/mesh_checks.hpp"
#include "io/mesh/elements/text_cursor.hpp"
#include "io/mesh/gmsh/gmsh_library.hpp"

namespace thetafsi {
namespace {

/// The entities or the groups, by the function that lists them.
template <class Function>
std::vector<MshModel::Key> gmsh_keys(const Function& list_of, int dim) {
  GmshList<int> numbers;
  list_of(&numbers.data, &numbers.size, dim);
  std::vector<MshModel::Key> keys;
  for (std::size_t k = 0; k < numbers.size; k += 2) {
    keys.emplace_back(numbers.data[k], numbers.data[k + 1]);
  }
  return keys;
}

void read_nodes(MshModel& model) {
  GmshList<std::size_t> tags;
  GmshList<double> places;
  GmshList<double> unused;
  const auto get_nodes = THETAFSI_GMSH(gmshModelMeshGetNodes);
  get_nodes(&tags.data, &tags.size, &places.data, &places.size, &unused.data, &unused.size, -1, -1,
            0, 0);
  model.node_tags = tags.values();
  model.coordinates = places.values();
}

/// Of this type's shape in the entity, whatever their order.
std::size_t gmsh_element_count(int type, int tag) {
  GmshList<std::size_t> tags;
  GmshList<std::size_t> unused;
  const auto allocate = THETAFSI_GMSH(gmshModelMeshPreallocateElementsByType);
  allocate(type, 1, 0, &tags.data, &tags.size, &unused.data, &unused.size, tag);
  return tags.size;
}

Error unsupported_elements(const MeshSpec& spec, const MshModel& model, int type) {
  GmshList<char> name;
  GmshList<double> places;
  int dim = 0;
  int width = 0;
  int unused = 0;
  const auto get_properties = THETAFSI_GMSH(gmshModelMeshGetElementProperties);
  get_properties(type, &name.data, &dim, &unused, &width, &places.data, &places.size, &unused);
  const std::vector<std::size_t> all = gmsh_elements(dim, -1).at(type);
  const auto node = std::find(model.node_tags.begin(), model.node_tags.end(), all.at(0));
  const double* place = &model.coordinates.at(3 * (node - model.node_tags.begin()));
  return unsupported_cells(spec, all.size() / width, name.data,
                           spec.scale * Point{{place[0], place[1], place[2]}});
}

/// The entity of the geometry that one of the mesh belongs to. Nothing for those that partitioning
/// adds: the cuts, which have the groups of the cells that they cut, and the copies of cells.
std::optional<MshModel::Key> whole_entity(MshModel::Key key) {
  GmshList<char> type;
  THETAFSI_GMSH(gmshModelGetType)(key.first, key.second, &type.data);
  MshModel::Key parent;
  THETAFSI_GMSH(gmshModelGetParent)(key.first, key.second, &parent.first, &parent.second);
  if (begins_with(type.data, "Ghost") || parent.first > key.first) return std::nullopt;
  return parent.first < 0 ? key : parent;
}

void read_entity(const MeshSpec& spec, MshModel::Key key, MshModel& model) {
  const std::optional<MshModel::Key> whole = whole_entity(key);
  if (!whole) return;
  if (key.second < 0)
    throw mesh_error(spec,
                     "an entity has a negative tag; save it in format 4.1, with physical groups");
  MshModel::Entity& entity = model.entities[*whole];
  for (auto& [type, nodes] : gmsh_elements(key.first, key.second)) {
    const ElementType* known = msh_element_type(type);
    if (known == nullptr) throw unsupported_elements(spec, model, type);
    if (nodes.size() != known->nodes() * gmsh_element_count(type, key.second)) {
      throw mesh_error(spec, "a group or entity has elements of two orders; give all one order");
    }
    entity.elements[type].insert(entity.elements[type].end(), nodes.begin(), nodes.end());
  }
  entity.groups = gmsh_groups_of(*whole);
  for (const int group : entity.groups) {
    GmshList<char> name;
    THETAFSI_GMSH(gmshModelGetPhysicalName)(key.first, std::abs(group), &name.data);
    model.group_names[{key.first, std::abs(group)}] = name.data;
  }
}

}  // namespace

std::vector<MshModel::Key> gmsh_entities(int dim) {
  return gmsh_keys(THETAFSI_GMSH(gmshModelGetEntities), dim);
}

std::vector<int> gmsh_groups_of(MshModel::Key entity) {
  GmshList<int> groups;
  const auto get_groups = THETAFSI_GMSH(gmshModelGetPhysicalGroupsForEntity);
  get_groups(entity.first, entity.second, &groups.data, &groups.size);
  return groups.values();
}

std::map<int, std::vector<std::size_t>> gmsh_elements(int dim, int tag) {
  // Gmsh's function for a single type overruns its buffer if an entity has elements of two orders.
  GmshList<int> types;
  GmshLists<std::size_t> tags;
  GmshLists<std::size_t> nodes;
  const auto get_elements = THETAFSI_GMSH(gmshModelMeshGetElements);
  get_elements(&types.data, &types.size, &tags.lists.data, &tags.sizes.data, &tags.lists.size,
               &nodes.lists.data, &nodes.sizes.data, &nodes.lists.size, dim, tag);
  std::map<int, std::vector<std::size_t>> elements;
  for (std::size_t k = 0; k < types.size; ++k) elements[types.data[k]] = nodes.values(k);
  return elements;
}

MshModel current_gmsh_model(const MeshSpec& spec) {
  MshModel model;
  model.has_groups = !gmsh_keys(THETAFSI_GMSH(gmshModelGetPhysicalGroups), -1).empty();
  read_nodes(model);
  int highest = 3;
  while (highest > 1 && !gmsh_has_elements(highest)) --highest;
  if (highest < 2) return model;
  for (const int dim : {highest, highest - 1}) {
    for (const MshModel::Key& key : gmsh_entities(dim)) read_entity(spec, key, model);
  }
  return model;
}

}  // namespace thetafsi
