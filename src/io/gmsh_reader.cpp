#include "io/gmsh_reader.hpp"

#include <gmsh.h>
#include <malloc.h>
#include <omp.h>

#include <algorithm>
#include <fstream>
#include <unordered_map>

#include "io/files.hpp"
#include "io/geo_script.hpp"
#include "io/mesh_checks.hpp"
#include "io/msh_header.hpp"
#include "kernels/array.hpp"
#include "kernels/simplex.hpp"

namespace thetafsi {
namespace {

namespace fs = std::filesystem;

class GmshSession {
 public:
  GmshSession() {
    gmsh::initialize(0, nullptr, false);
    gmsh::option::setNumber("General.Terminal", 0);
  }
  ~GmshSession() {
    gmsh::clear();
    gmsh::finalize();
    omp_set_num_threads(threads_);
    malloc_trim(0);
  }
  GmshSession(const GmshSession&) = delete;
  GmshSession& operator=(const GmshSession&) = delete;

 private:
  /// Gmsh sets the whole process to one OpenMP thread.
  int threads_ = omp_get_max_threads();
};

bool has_physical_groups() {
  gmsh::vectorpair groups;
  gmsh::model::getPhysicalGroups(groups);
  return !groups.empty();
}

bool has_entities_beyond_zero() {
  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities);
  return std::any_of(entities.begin(), entities.end(),
                     [](const auto& entity) { return entity.second != 0; });
}

/// Returns whether the tags of Gmsh's entities are the tags of the groups.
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
    gmsh::option::setNumber("Mesh.SwitchElementTags", 1);
    gmsh::open(alone);
    gmsh::option::setNumber("Mesh.SwitchElementTags", 0);
    if (has_entities_beyond_zero()) return true;
    gmsh::clear();
  }
  gmsh::open(alone);
  return !has_physical_groups();
}

int highest_meshed_dimension() {
  for (int dim = 3; dim > 0; --dim) {
    std::vector<int> types;
    gmsh::model::mesh::getElementTypes(types, dim);
    if (!types.empty()) return dim;
  }
  return 0;
}

using PointIndex = std::unordered_map<std::size_t, int>;

PointIndex read_points(const MeshSpec& spec, Mesh& mesh) {
  std::vector<std::size_t> tags;
  std::vector<double> coordinates;
  std::vector<double> unused;
  gmsh::model::mesh::getNodes(tags, coordinates, unused, -1, -1, false, false);
  PointIndex index;
  for (std::size_t k = 0; k < tags.size(); ++k) {
    index[tags[k]] = length(mesh.points);
    mesh.points.push_back(
        spec.scale * Point{{coordinates[3 * k], coordinates[3 * k + 1], coordinates[3 * k + 2]}});
  }
  return index;
}

Error unsupported_elements(const MeshSpec& spec, int type, const Point& where) {
  std::string name;
  int dim = 0;
  int order = 0;
  int nodes = 0;
  int vertices = 0;
  std::vector<double> unused;
  gmsh::model::mesh::getElementProperties(type, name, dim, order, nodes, unused, vertices);
  std::vector<std::size_t> elements;
  std::vector<std::size_t> element_nodes;
  gmsh::model::mesh::getElementsByType(type, elements, element_nodes);
  return unsupported_cells(spec, elements.size(), name, where);
}

void append_elements(const MeshSpec& spec, int dim, int type, const std::vector<std::size_t>& nodes,
                     const PointIndex& index, Mesh& mesh) {
  constexpr std::array<int, 4> first_order{0, 1, 2, 4};
  constexpr std::array<int, 4> second_order{0, 8, 9, 11};
  if (type != first_order[dim] && type != second_order[dim]) {
    throw unsupported_elements(spec, type, mesh.points[index.at(nodes.front())]);
  }
  const int width = type == first_order[dim] ? dim + 1 : simplex::nodes(dim);
  for (std::size_t first = 0; first < nodes.size(); first += width) {
    const auto point = [&](int n) { return index.at(nodes[first + n]); };
    for (int a = 0; a <= dim; ++a) (dim == mesh.dim ? mesh.cells : mesh.facets).push_back(point(a));
    for (int e = 0; dim == mesh.dim && dim + 1 + e < width; ++e) {
      // Gmsh has the last two edges of a tetrahedron the other way round.
      mesh.bend_edge(point(simplex::edge_start(e)), point(simplex::edge_end(e)),
                     mesh.points[point(dim + 1 + (e < 4 ? e : 9 - e))]);
    }
  }
}

/// Appends the simplices of dimension `dim`, and their groups. Those in no group have the tag 0.
void read_elements(const MeshSpec& spec, int dim, bool entities_are_groups, const PointIndex& index,
                   Mesh& mesh) {
  const std::vector<int>& list = dim == mesh.dim ? mesh.cells : mesh.facets;
  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities, dim);
  std::map<int, Mesh::Group> groups;
  for (const auto& entity : entities) {
    std::vector<int> types;
    std::vector<std::vector<std::size_t>> elements;
    std::vector<std::vector<std::size_t>> nodes;
    gmsh::model::mesh::getElements(types, elements, nodes, dim, entity.second);
    const int first = length(list) / (dim + 1);
    for (int k = 0; k < length(types); ++k)
      append_elements(spec, dim, types[k], nodes[k], index, mesh);
    std::vector<int> tags{entity.second};
    if (!entities_are_groups) gmsh::model::getPhysicalGroupsForEntity(dim, entity.second, tags);
    if (tags.empty()) tags = {0};
    for (const int tag : tags) {
      for (int e = first; e < length(list) / (dim + 1); ++e) {
        groups[std::abs(tag)].elements.push_back(e);
      }
    }
  }
  for (auto& [tag, group] : groups) {
    group.dim = dim;
    group.tag = tag;
    gmsh::model::getPhysicalName(dim, tag, group.name);
    mesh.groups.push_back(std::move(group));
  }
}

Mesh extract_mesh(const MeshSpec& spec, bool entities_are_groups) {
  Mesh mesh;
  mesh.dim = highest_meshed_dimension();
  if (mesh.dim < 2) throw mesh_error(spec, "it has no triangles or tetrahedra");
  const PointIndex index = read_points(spec, mesh);
  read_elements(spec, mesh.dim, entities_are_groups, index, mesh);
  read_elements(spec, mesh.dim - 1, entities_are_groups, index, mesh);
  finish_mesh(spec, mesh);
  return mesh;
}

std::string last_gmsh_error() {
  std::string message;
  gmsh::logger::getLastError(message);
  return message;
}

}  // namespace

Mesh read_gmsh(const MeshSpec& spec) {
  const TemporaryFolder scratch;
  const GmshSession session;
  try {
    if (lower_case_extension(spec.file) != ".geo") {
      return extract_mesh(spec, open_mesh(spec, scratch.path()));
    }
    mesh_geo_script(spec, scratch.path());
    // Gmsh itself applies this factor only when it saves.
    MeshSpec scaled = spec;
    gmsh::option::getNumber("Mesh.ScalingFactor", scaled.scale);
    scaled.scale *= spec.scale;
    return extract_mesh(scaled, !has_physical_groups());
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const Error&) {
    throw;
  } catch (...) {
    // Gmsh throws numbers, strings or exceptions, depending on its version.
    throw mesh_error(spec, "Gmsh cannot read it: " + last_gmsh_error());
  }
}

std::string gmsh_version() {
  return GMSH_API_VERSION;
}

}  // namespace thetafsi
