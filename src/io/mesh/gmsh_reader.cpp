#include "io/mesh/gmsh_reader.hpp"

#include <algorithm>
#include <fstream>

#include "io/files.hpp"
#include "io/mesh/geo_script.hpp"
#include "io/mesh/gmsh_library.hpp"
#include "io/mesh/mesh_checks.hpp"
#include "io/mesh/msh_header.hpp"
#include "io/mesh/plain_msh.hpp"

namespace thetafsi {
namespace {

namespace fs = std::filesystem;

/// The entities or the groups, by the function that lists them.
template <class Function>
std::vector<MshModel::Key> gmsh_keys(const Function& list_of) {
  GmshList<int> numbers;
  list_of(&numbers.data, &numbers.size, -1);
  std::vector<MshModel::Key> keys;
  for (std::size_t k = 0; k < numbers.size; k += 2) {
    keys.emplace_back(numbers.data[k], numbers.data[k + 1]);
  }
  return keys;
}

bool has_physical_groups() {
  return !gmsh_keys(THETAFSI_GMSH(gmshModelGetPhysicalGroups)).empty();
}

bool has_entities_beyond_zero() {
  const auto entities = gmsh_keys(THETAFSI_GMSH(gmshModelGetEntities));
  return std::any_of(entities.begin(), entities.end(),
                     [](const auto& entity) { return entity.second != 0; });
}

/// Returns whether the groups are Gmsh's own, and not its entities.
bool open_mesh(const MeshSpec& spec, const fs::path& scratch) {
  // Gmsh also runs NAME.opt beside a mesh, so we open the file where it has no neighbours.
  const MshHeader header = check_msh_file(spec);
  const std::string alone = scratch / "mesh.msh";
  if (header.offset == 0) {
    fs::create_symlink(fs::absolute(spec.file), alone);
  } else {
    std::ifstream original(spec.file, std::ios::binary);
    std::ofstream(alone, std::ios::binary) << original.seekg(header.offset).rdbuf();
  }
  // MSH 2 has a group for each element, but Gmsh keeps them by entity. Converters often write one
  // entity for all, which would then be in every group; so the two tags change places.
  if (header.version < 3) {
    THETAFSI_GMSH(gmshOptionSetNumber)("Mesh.SwitchElementTags", 1);
    THETAFSI_GMSH(gmshOpen)(alone.c_str());
    THETAFSI_GMSH(gmshOptionSetNumber)("Mesh.SwitchElementTags", 0);
    if (has_entities_beyond_zero()) return false;
    THETAFSI_GMSH(gmshClear)();
  }
  THETAFSI_GMSH(gmshOpen)(alone.c_str());
  return has_physical_groups();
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

/// The nodes of the elements of each type, in one entity or in all for the tag -1. Gmsh's function
/// for a single type overruns its buffer if an entity has elements of two orders.
std::map<int, std::vector<std::size_t>> gmsh_elements(int dim, int tag) {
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

void read_entity(const MeshSpec& spec, MshModel::Key key, MshModel& model) {
  const auto [dim, tag] = key;
  MshModel::Entity& entity = model.entities[key];
  entity.elements = gmsh_elements(dim, tag);
  for (const auto& [type, nodes] : entity.elements) {
    const std::optional<MshSimplex> shape = msh_simplex(type);
    if (!shape) throw unsupported_elements(spec, model, type);
    if (nodes.size() != shape->nodes * gmsh_element_count(type, tag)) {
      throw mesh_error(spec, "a group or entity has elements of two orders; give all one order");
    }
  }
  GmshList<int> groups;
  THETAFSI_GMSH(gmshModelGetPhysicalGroupsForEntity)(dim, tag, &groups.data, &groups.size);
  entity.groups = groups.values();
  for (const int group : model.has_groups ? entity.groups : std::vector{tag}) {
    GmshList<char> name;
    THETAFSI_GMSH(gmshModelGetPhysicalName)(dim, std::abs(group), &name.data);
    model.group_names[{dim, std::abs(group)}] = name.data;
  }
}

/// The cells and their facets.
MshModel current_model(const MeshSpec& spec, bool has_groups) {
  MshModel model;
  model.has_groups = has_groups;
  read_nodes(model);
  int highest = 3;
  while (highest > 1 && !gmsh_has_elements(highest)) --highest;
  if (highest < 2) return model;
  for (const int dim : {highest, highest - 1}) {
    for (const MshModel::Key& key : gmsh_keys(THETAFSI_GMSH(gmshModelGetEntities))) {
      if (key.first == dim) read_entity(spec, key, model);
    }
  }
  return model;
}

std::optional<MshModel> plain_model(const MeshSpec& spec) {
  if (lower_case_extension(spec.file) == ".geo") return std::nullopt;
  const MshHeader header = check_msh_file(spec);
  std::string text(fs::file_size(spec.file), '\0');
  std::ifstream(spec.file, std::ios::binary)
      .read(text.data(), static_cast<std::streamsize>(text.size()));
  return read_plain_msh(std::string_view(text).substr(header.offset));
}

}  // namespace

Mesh read_gmsh(const MeshSpec& spec) {
  const std::optional<MshModel> model = plain_model(spec);
  return model ? mesh_of(spec, *model) : read_with_gmsh_library(spec);
}

Mesh read_with_gmsh_library(const MeshSpec& spec) {
  const TemporaryFolder scratch;
  try {
    const GmshSession session;
    if (lower_case_extension(spec.file) != ".geo") {
      return mesh_of(spec, current_model(spec, open_mesh(spec, scratch.path())));
    }
    mesh_geo_script(spec, scratch.path());
    // Gmsh itself applies this factor only when it saves.
    MeshSpec scaled = spec;
    scaled.scale *= gmsh_option("Mesh.ScalingFactor");
    return mesh_of(scaled, current_model(scaled, has_physical_groups()));
  } catch (const GmshFailure& failure) {
    throw mesh_error(spec, std::string("Gmsh cannot read it: ") + failure.what());
  } catch (const std::out_of_range&) {
    throw mesh_error(spec, "it is damaged: an element has a node that does not exist");
  }
}

std::string gmsh_version() {
  return GMSH_API_VERSION;
}

}  // namespace thetafsi
