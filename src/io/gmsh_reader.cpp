#include "io/gmsh_reader.hpp"

#include <gmsh.h>
#include <malloc.h>
#include <omp.h>

#include <algorithm>
#include <cctype>
#include <fstream>
#include <regex>
#include <unordered_map>

#include "case/errors.hpp"
#include "io/files.hpp"
#include "kernels/array.hpp"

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

Error mesh_error(const MeshSpec& spec, const std::string& problem) {
  return input_error("{}: {}: {}", spec.origin, spec.file.string(), problem);
}

/// Gmsh runs a file that is no mesh as a script, and also runs NAME.opt beside a mesh. So we check
/// the header, and open the file through a link that has no neighbours.
void open_mesh(const MeshSpec& spec, const fs::path& scratch) {
  if (!spec.parameters.empty()) throw mesh_error(spec, "mesh.parameters is only for a .geo file");
  const std::string header = "$MeshFormat";
  std::string start(header.size(), '\0');
  std::ifstream(spec.file, std::ios::binary).read(start.data(), length(start));
  if (start != header) throw mesh_error(spec, "a Gmsh mesh must begin with " + header);
  fs::create_symlink(fs::absolute(spec.file), scratch / "mesh.msh");
  gmsh::open((scratch / "mesh.msh").string());
}

/// A constant that is already set keeps its value in DefineConstant, as with `gmsh -setnumber`.
void mesh_script(const MeshSpec& spec, const fs::path& scratch) {
  const std::string script = read_text_file(spec.file);
  std::string settings;
  for (const auto& [name, number] : spec.parameters) {
    if (!std::regex_match(name, std::regex("[A-Za-z_]\\w*"))) {
      throw mesh_error(spec, "\"" + name + "\" in mesh.parameters is not a name that Gmsh accepts");
    }
    settings += fmt::format("{} = {:.17g};\n", name, number);
    const bool includes_others = script.find("Include") != std::string::npos;
    if (!includes_others &&
        !std::regex_search(script, std::regex("(DefineConstant\\s*\\[([^;]*,)?|Exists\\s*\\()\\s*" +
                                              name + "\\b"))) {
      throw mesh_error(spec, fmt::format("it has no parameter \"{0}\"; declare one with "
                                         "DefineConstant[{0} = ...];",
                                         name));
    }
  }
  replace_file(scratch / "parameters.geo", settings);
  gmsh::open((scratch / "parameters.geo").string());
  gmsh::merge(fs::absolute(spec.file).string());
  gmsh::model::mesh::generate(gmsh::model::getDimension());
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
  return mesh_error(spec, fmt::format("it has {} elements of type \"{}\", the first at {}; only "
                                      "first-order triangles and tetrahedra are supported",
                                      elements.size(), name, describe(where, 3)));
}

/// Appends the simplices of dimension `dim`, and their groups. Without any physical groups, each
/// elementary entity stands as one.
void read_elements(const MeshSpec& spec, int dim, const PointIndex& index, Mesh& mesh) {
  const int simplex_type = dim == 3 ? 4 : dim;
  std::vector<int>& list = dim == mesh.dim ? mesh.cells : mesh.facets;
  gmsh::vectorpair entities;
  gmsh::vectorpair physical;
  gmsh::model::getEntities(entities, dim);
  gmsh::model::getPhysicalGroups(physical);
  std::map<int, Mesh::Group> groups;
  for (const auto& entity : entities) {
    std::vector<int> types;
    std::vector<std::vector<std::size_t>> elements;
    std::vector<std::vector<std::size_t>> nodes;
    gmsh::model::mesh::getElements(types, elements, nodes, dim, entity.second);
    const int first = length(list) / (dim + 1);
    for (std::size_t k = 0; k < types.size(); ++k) {
      if (types[k] != simplex_type) {
        throw unsupported_elements(spec, types[k], mesh.points[index.at(nodes[k].front())]);
      }
      for (const std::size_t tag : nodes[k]) list.push_back(index.at(tag));
    }
    std::vector<int> tags{entity.second};
    if (!physical.empty()) gmsh::model::getPhysicalGroupsForEntity(dim, entity.second, tags);
    for (const int tag : tags) {
      for (int e = first; e < length(list) / (dim + 1); ++e) groups[tag].elements.push_back(e);
    }
  }
  for (auto& [tag, group] : groups) {
    group.dim = dim;
    group.tag = tag;
    gmsh::model::getPhysicalName(dim, tag, group.name);
    mesh.groups.push_back(std::move(group));
  }
}

void require_flat(const MeshSpec& spec, Mesh& mesh) {
  const Point first = mesh.points[mesh.cells.front()];
  double extent = 0;
  double depth = 0;
  for (const int point : mesh.cells) {
    extent = std::max(extent, norm(mesh.points[point] - first));
    depth = std::max(depth, std::abs(mesh.points[point][2] - first[2]));
  }
  if (depth > 1e-9 * extent) {
    throw mesh_error(spec,
                     "it has no tetrahedra, and its triangles are not in a plane z = constant; "
                     "for a 3D case, mesh the volumes and give them physical groups");
  }
  for (Point& point : mesh.points) point[2] = 0;
}

Mesh extract_mesh(const MeshSpec& spec) {
  Mesh mesh;
  mesh.dim = highest_meshed_dimension();
  if (mesh.dim < 2) throw mesh_error(spec, "it has no triangles or tetrahedra");
  const PointIndex index = read_points(spec, mesh);
  read_elements(spec, mesh.dim, index, mesh);
  read_elements(spec, mesh.dim - 1, index, mesh);
  if (mesh.dim == 2) require_flat(spec, mesh);
  return mesh;
}

std::string last_gmsh_error() {
  std::string message;
  gmsh::logger::getLastError(message);
  return message;
}

}  // namespace

Mesh read_gmsh(const MeshSpec& spec) {
  require_readable(spec.file, spec.origin);
  std::string extension = spec.file.extension().string();
  std::transform(extension.begin(), extension.end(), extension.begin(),
                 [](unsigned char letter) { return std::tolower(letter); });
  if (extension != ".msh" && extension != ".geo") {
    throw mesh_error(spec, "the name must end in .msh or .geo");
  }
  const TemporaryFolder scratch;
  const GmshSession session;
  try {
    if (extension == ".geo") {
      mesh_script(spec, scratch.path());
    } else {
      open_mesh(spec, scratch.path());
    }
    return extract_mesh(spec);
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
