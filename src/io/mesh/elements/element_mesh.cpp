#include "io/mesh/elements/element_mesh.hpp"

#include "io/mesh/elements/mesh_checks.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {
namespace {

void require_point(const ElementMesh& mesh, int point) {
  if (point >= 0 && point < length(mesh.points)) return;
  throw damaged_mesh(mesh.spec, "an element has a node that does not exist");
}

}  // namespace

int ElementMesh::add_point(const Point& place) {
  points.push_back(spec.scale * place);
  return length(points) - 1;
}

int ElementMesh::add(const ElementType& type, const std::vector<int>& element_points) {
  for (const int point : element_points) require_point(*this, point);
  dim = std::max(dim, type.shape->dim);
  elements.push_back({&type, nodes.size()});
  nodes.insert(nodes.end(), element_points.begin(), element_points.end());
  return length(elements) - 1;
}

int ElementMesh::add_line(std::vector<int> line_points) {
  for (const int point : line_points) require_point(*this, point);
  const auto reach = [&](int n) { return norm(points[line_points[n]] - points[line_points[0]]); };
  if (line_points.size() == 3 && reach(2) > reach(1)) line_points[1] = line_points[2];
  line_points.resize(2);
  return add(*element_type(NodeOrder::vtk, 1, 2), line_points);
}

void ElementMesh::add_unsupported(int element_dim, const std::string& type, int point) {
  require_point(*this, point);
  dim = std::max(dim, element_dim);
  ++unsupported_.try_emplace({element_dim, type}, 0, point).first->second.first;
}

void ElementMesh::add_groups(std::map<int, std::vector<int>> elements_by_tag) {
  for (auto& entry : elements_by_tag) groups.push_back({entry.first, "", std::move(entry.second)});
}

void ElementMesh::group_the_rest() {
  std::vector<bool> has_group(elements.size());
  for (const Group& group : groups) {
    if (group.tag == 0) return;
    for (const int element : group.elements) has_group[element] = true;
  }
  groups.push_back({0, "", {}});
  for (int element = 0; element < length(elements); ++element) {
    if (!has_group[element]) groups.back().elements.push_back(element);
  }
}

void ElementMesh::note(const std::string& text) {
  notes.push_back(spec.file.string() + ": " + text);
}

void ElementMesh::require_usable() const {
  if (dim < 2) throw mesh_error(spec, "it has no triangles or tetrahedra, nor any other cells");
  if (!unsupported_.empty()) {
    const auto& [kind, found] = *unsupported_.rbegin();
    if (kind.first >= dim - 1) {
      throw unsupported_cells(spec, found.first, kind.second, points[found.second]);
    }
  }
  for (const Element& element : elements) {
    for (int n = 0; element.shape().dim == dim && n < element.type->nodes(); ++n) {
      if (std::isfinite(norm(points[nodes[element.first_node + n]]))) continue;
      throw mesh_error(spec, "a node has a coordinate that is not a finite number");
    }
  }
}

std::array<int, 8> ElementMesh::corners(const Element& element) const {
  std::array<int, 8> result{};
  for (int a = 0; a < 8; ++a) {
    const bool exists = a < element.shape().corners;
    result[a] = exists ? nodes[element.first_node + element.type->node_of_corner[a]] : -1;
  }
  return result;
}

}  // namespace thetafsi
