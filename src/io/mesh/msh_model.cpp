#include "io/mesh/msh_model.hpp"

#include <unordered_map>

#include "io/mesh/mesh_checks.hpp"
#include "kernels/array.hpp"
#include "kernels/simplex.hpp"

namespace thetafsi {
namespace {

using PointIndex = std::unordered_map<std::size_t, int>;

PointIndex add_points(const MeshSpec& spec, const MshModel& model, Mesh& mesh) {
  PointIndex index(model.node_tags.size());
  for (std::size_t k = 0; k < model.node_tags.size(); ++k) {
    const double* place = &model.coordinates[3 * k];
    index[model.node_tags[k]] = length(mesh.points);
    mesh.points.push_back(spec.scale * Point{{place[0], place[1], place[2]}});
  }
  return index;
}

void append_elements(MshSimplex shape, const std::vector<std::size_t>& nodes,
                     const PointIndex& index, Mesh& mesh) {
  const auto [dim, width] = shape;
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
void add_elements(const MshModel& model, int dim, const PointIndex& index, Mesh& mesh) {
  const std::vector<int>& list = dim == mesh.dim ? mesh.cells : mesh.facets;
  std::map<int, Mesh::Group> groups;
  for (const auto& [key, entity] : model.entities) {
    if (key.first != dim) continue;
    const int first = length(list) / (dim + 1);
    for (const auto& [type, nodes] : entity.elements) {
      append_elements(msh_simplex(type).value(), nodes, index, mesh);
    }
    std::vector<int> tags = model.has_groups ? entity.groups : std::vector{key.second};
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
    const auto name = model.group_names.find({dim, tag});
    if (name != model.group_names.end()) group.name = name->second;
    mesh.groups.push_back(std::move(group));
  }
}

}  // namespace

std::optional<MshSimplex> msh_simplex(int type) {
  constexpr std::array<int, 4> first_order{15, 1, 2, 4};
  constexpr std::array<int, 4> second_order{15, 8, 9, 11};
  for (int dim = 0; dim <= 3; ++dim) {
    if (type == first_order[dim]) return MshSimplex{dim, dim + 1};
    if (type == second_order[dim]) return MshSimplex{dim, simplex::nodes(dim)};
  }
  return std::nullopt;
}

Mesh mesh_of(const MeshSpec& spec, const MshModel& model) {
  Mesh mesh;
  for (const auto& [key, entity] : model.entities) {
    if (!entity.elements.empty()) mesh.dim = key.first;
  }
  if (mesh.dim < 2) throw mesh_error(spec, "it has no triangles or tetrahedra");
  const PointIndex index = add_points(spec, model, mesh);
  add_elements(model, mesh.dim, index, mesh);
  add_elements(model, mesh.dim - 1, index, mesh);
  finish_mesh(spec, mesh);
  return mesh;
}

}  // namespace thetafsi
