#include "io/mesh/gmsh/msh_model.hpp"

#include <fmt/ranges.h>

#include <set>
#include <unordered_map>

#include "kernels/runtime/array.hpp"

namespace thetafsi {
namespace {

using PointIndex = std::unordered_map<std::size_t, int>;

void append_elements(const ElementType& type, const std::vector<std::size_t>& nodes,
                     const PointIndex& index, ElementMesh& mesh) {
  std::vector<int> points(type.nodes());
  for (std::size_t first = 0; first < nodes.size(); first += points.size()) {
    for (int n = 0; n < type.nodes(); ++n) {
      const auto point = index.find(nodes[first + n]);
      points[n] = point == index.end() ? -1 : point->second;
    }
    mesh.add(type, points);
  }
}

}  // namespace

void MshModel::take_entities_as_groups() {
  has_groups = true;
  for (auto& [key, entity] : entities) entity.groups = {key.second};
}

const ElementType* msh_element_type(int type) {
  // The dimension and the nodes of the types 1 to 19.
  constexpr std::array dims{1, 2, 2, 3, 3, 3, 3, 1, 2, 2, 3, 3, 3, 3, 0, 2, 3, 3, 3};
  constexpr std::array nodes{2, 3, 4, 4, 8, 6, 5, 3, 6, 9, 10, 27, 18, 14, 1, 8, 20, 15, 13};
  if (type < 1 || type > static_cast<int>(dims.size())) return nullptr;
  return element_type(NodeOrder::gmsh, dims[type - 1], nodes[type - 1]);
}

ElementMesh elements_of(const MeshSpec& spec, const MshModel& model) {
  ElementMesh mesh(spec);
  PointIndex index(model.node_tags.size());
  for (std::size_t k = 0; k < model.node_tags.size(); ++k) {
    const double* place = &model.coordinates[3 * k];
    index[model.node_tags[k]] = mesh.add_point({{place[0], place[1], place[2]}});
  }
  std::map<MshModel::Key, std::vector<int>> groups;
  for (const auto& [key, entity] : model.entities) {
    const int first = length(mesh.elements);
    for (const auto& [type, nodes] : entity.elements) {
      if (const auto* known = msh_element_type(type)) append_elements(*known, nodes, index, mesh);
    }
    std::vector<int> tags = model.has_groups ? entity.groups : std::vector{key.second};
    if (tags.empty()) tags = {0};
    for (const int tag : tags) {
      // A negative tag only turns the elements over.
      std::vector<int>& elements = groups[{key.first, std::abs(tag)}];
      for (int e = first; e < length(mesh.elements); ++e) elements.push_back(e);
    }
  }
  for (auto& [key, elements] : groups) {
    const auto name = model.group_names.find(key);
    const bool is_named = model.has_groups && name != model.group_names.end();
    mesh.groups.push_back({key.second, is_named ? name->second : "", std::move(elements)});
  }
  if (!model.has_groups && !model.group_names.empty()) {
    std::set<std::string> names;
    for (const auto& entry : model.group_names) names.insert(entry.second);
    mesh.note(
        fmt::format("no element is in a physical group, as when Gmsh saves format 2.2 with SaveAll "
                    "(-save_all). So the names \"{}\" are dropped, and the tags are elementary "
                    "tags. For the names, save it without SaveAll, or in format 4.1",
                    fmt::join(names, "\", \"")));
  }
  return mesh;
}

}  // namespace thetafsi
