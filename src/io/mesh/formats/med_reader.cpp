#include "io/mesh/formats/med_reader.hpp"

#include "io/mesh/elements/mesh_checks.hpp"
#include "io/mesh/formats/hdf5_file.hpp"
#include "io/trimmed.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {
namespace {

/// The only entry of a group.
std::string only_entry(const MeshSpec& spec, const Hdf5File& file, const std::string& group,
                       const char* what) {
  const std::vector<std::string> names = file.names_in(group);
  if (names.size() == 1) return names.front();
  throw mesh_error(spec, fmt::format("it holds {} {} in MED's format; export a file with just one",
                                     names.size(), what));
}

/// Arrays hold all first components, then all second ones, and so on.
void read_med_points(const Hdf5File& file, const std::string& step, ElementMesh& mesh) {
  const std::vector<double> coordinates = file.reals(step + "/NOE/COO");
  const int count = file.attribute(step + "/NOE/COO", "NBR");
  const int dim = count > 0 ? length(coordinates) / count : 0;
  if (dim < 1 || dim > 3) throw damaged_mesh(mesh.spec, "its nodes lack their coordinates");
  for (int k = 0; k < count; ++k) {
    Point place{};
    for (int i = 0; i < dim; ++i) place[i] = coordinates[i * count + k];
    mesh.add_point(place);
  }
}

void read_med_elements(const Hdf5File& file, const std::string& step, const std::string& name,
                       std::map<int, std::vector<int>>& families, ElementMesh& mesh) {
  // The dimension and the nodes.
  const std::map<std::string, std::pair<int, int>> kinds{
      {"SE2", {1, 2}}, {"SE3", {1, 3}},  {"TR3", {2, 3}}, {"TR6", {2, 6}},  {"TR7", {2, 7}},
      {"QU4", {2, 4}}, {"QU8", {2, 8}},  {"QU9", {2, 9}}, {"TE4", {3, 4}},  {"T10", {3, 10}},
      {"PY5", {3, 5}}, {"P13", {3, 13}}, {"PE6", {3, 6}}, {"P15", {3, 15}}, {"P18", {3, 18}},
      {"HE8", {3, 8}}, {"H20", {3, 20}}, {"H27", {3, 27}}};
  if (name == "PO1") return;
  const auto kind = kinds.find(name);
  if (kind == kinds.end()) {
    throw mesh_error(mesh.spec, fmt::format("it has elements of MED's type {}; mesh it without "
                                            "polygons and polyhedra, with order 1 or 2",
                                            name));
  }
  const ElementType& type = *element_type(NodeOrder::med, kind->second.first, kind->second.second);
  const std::string block = step + "/MAI/" + name;
  const std::vector<int> nodes = file.integers(block + "/NOD");
  const int count = length(nodes) / type.nodes();
  const std::vector<int> family =
      file.has(block, "FAM") ? file.integers(block + "/FAM") : std::vector(count, 0);
  if (length(family) != count) throw damaged_mesh(mesh.spec, "some elements lack their family");
  std::vector<int> points(type.nodes());
  for (int k = 0; k < count; ++k) {
    for (int n = 0; n < type.nodes(); ++n) points[n] = std::max(nodes[n * count + k], 0) - 1;
    families[family[k]].push_back(mesh.add(type, points));
  }
}

/// An element is in one family, and a family in any number of groups. One in none keeps its number.
void add_med_groups(const Hdf5File& file, const std::filesystem::path& folder,
                    std::map<int, std::vector<int>> families, ElementMesh& mesh) {
  constexpr std::size_t name_size = 80;
  std::map<std::string, std::vector<int>> groups;
  for (const std::string& entry : file.names_in(folder)) {
    const std::string family = folder / entry;
    if (!file.has(family, "GRO")) continue;
    const auto members = families.extract(file.attribute(family, "NUM"));
    const std::string names = file.bytes(family + "/GRO/NOM");
    for (std::size_t at = 0; members && at + name_size <= names.size(); at += name_size) {
      const std::string padded = names.substr(at, name_size);
      std::vector<int>& group = groups[std::string(trimmed(padded.substr(0, padded.find('\0'))))];
      group.insert(group.end(), members.mapped().begin(), members.mapped().end());
    }
  }
  for (auto& [name, elements] : groups)
    mesh.groups.push_back({Mesh::no_tag, name, std::move(elements)});
  mesh.add_groups(std::move(families));
}

}  // namespace

ElementMesh read_med(const MeshSpec& spec) {
  const Hdf5File file(spec);
  const std::string name = only_entry(spec, file, "/ENS_MAA", "meshes");
  const std::string root = "/ENS_MAA/" + name;
  // Before version 3, a mesh has no time steps, and holds its own families.
  const bool is_old = file.has(root, "NOE");
  const std::string step = is_old ? root : root + "/" + only_entry(spec, file, root, "time steps");
  ElementMesh mesh(spec);
  read_med_points(file, step, mesh);
  std::map<int, std::vector<int>> families;
  for (const std::string& type : file.names_in(step + "/MAI"))
    read_med_elements(file, step, type, families, mesh);
  add_med_groups(file, (is_old ? root + "/FAS" : "/FAS/" + name) + "/ELEME", std::move(families),
                 mesh);
  return mesh;
}

}  // namespace thetafsi
