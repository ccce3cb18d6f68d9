#include "mesh/domain.hpp"

#include <algorithm>
#include <map>

#include "case/errors.hpp"

namespace thetafsi {
namespace {

FaceKey facet_key(const Mesh& mesh, int facet) {
  return face_key(mesh.dim, &mesh.facets[static_cast<std::size_t>(facet) * mesh.dim]);
}

std::pair<int, int> mesh_points_of(const Region& region, int node) {
  const auto [a, b] = region.parents[node];
  return std::minmax(region.mesh_point_of_vertex[a], region.mesh_point_of_vertex[b]);
}

/// The node of `face` that lies between the given mesh points.
int matching_node(const Region& region, const Region::Face& face, std::pair<int, int> points) {
  return *std::find_if(face.nodes.begin(), face.nodes.end(),
                       [&](int node) { return mesh_points_of(region, node) == points; });
}

void find_interface(Domain& domain, const std::string& origin) {
  auto& [fluid, solid] = domain.regions;
  std::map<FaceKey, Region::Face*> solid_faces;
  for (Region::Face& face : solid.faces) solid_faces[face.key] = &face;

  CellTable& table = domain.interface;
  std::vector<int> interface_node(fluid.node_count(), -1);
  for (Region::Face& face : fluid.faces) {
    const auto opposite = solid_faces.find(face.key);
    if (opposite == solid_faces.end()) continue;
    if (dot(fluid.area_vector(face), solid.area_vector(*opposite->second)) > 0) {
      throw overlapping_cells(fluid, face, origin);
    }
    face.on_interface = opposite->second->on_interface = true;
    table.face_areas.push_back(norm(fluid.area_vector(face)));
    for (int n = 0; n < fluid.face_node_count(); ++n) {
      const int node = face.nodes[n];
      if (interface_node[node] < 0) {
        interface_node[node] = table.node_count++;
        domain.interface_nodes.fluid.push_back(node);
        domain.interface_nodes.solid.push_back(
            matching_node(solid, *opposite->second, mesh_points_of(fluid, node)));
      }
      table.face_nodes.push_back(interface_node[node]);
    }
  }
  table.dim = fluid.dim;
  table.vertex_of_node.assign(table.node_count, -1);
}

}  // namespace

Domain::Domain(const Mesh& mesh, const Groups& fluid, const Groups& solid) {
  const std::vector<int> fluid_cells = elements_in(mesh, mesh.dim, fluid);
  const std::vector<int> solid_cells = elements_in(mesh, mesh.dim, solid);
  std::vector<int> shared;
  std::set_intersection(fluid_cells.begin(), fluid_cells.end(), solid_cells.begin(),
                        solid_cells.end(), std::back_inserter(shared));
  if (!shared.empty()) {
    throw input_error("{}: {} cells are also in the fluid's region; name two separate regions",
                      solid.origin, shared.size());
  }
  regions = {{mesh, fluid_cells, fluid.origin}, {mesh, solid_cells, solid.origin}};
  find_interface(*this, solid.origin);
  if (interface.face_count() == 0) {
    throw input_error(
        "{}: the solid shares no face with the fluid; mesh them together so that their nodes "
        "match (in Gmsh, with BooleanFragments or Coherence)",
        solid.origin);
  }
}

std::vector<int> faces_in(const Mesh& mesh, const Region& region, const Groups& groups) {
  std::vector<FaceKey> keys;
  for (const int facet : elements_in(mesh, mesh.dim - 1, groups)) {
    keys.push_back(facet_key(mesh, facet));
  }
  std::sort(keys.begin(), keys.end());
  std::vector<int> faces;
  for (int k = 0; k < length(region.faces); ++k) {
    if (std::binary_search(keys.begin(), keys.end(), region.faces[k].key)) faces.push_back(k);
  }
  return faces;
}

std::string groups_of(const Mesh& mesh, const Region::Face& face) {
  std::string names;
  for (const Mesh::Group& group : mesh.groups) {
    if (group.dim == mesh.dim - 1 &&
        std::any_of(group.elements.begin(), group.elements.end(),
                    [&](int facet) { return facet_key(mesh, facet) == face.key; })) {
      names += (names.empty() ? "" : ", ") + describe(group);
    }
  }
  return names;
}

}  // namespace thetafsi
