#include "mesh/interface_search.hpp"

#include <algorithm>
#include <map>

#include "core/errors.hpp"
#include "mesh/face_matcher.hpp"
#include "mesh/locator.hpp"

namespace thetafsi {
namespace {

/// How far outside a fluid face, in shortest edges, we look for a wall that does not match it.
constexpr double lookout_share = 0.05;

void refuse_unmatched_contact(const Region& fluid, const Region& solid, const std::string& origin) {
  const Locator locator(solid);
  std::vector<Point> places;
  for (const Region::Face& face : fluid.faces) {
    if (face.on_interface) continue;
    const auto found =
        locator.find(in_front_of(fluid, face, lookout_share * shortest_edge(fluid, face)));
    if (found && found->is_inside()) places.push_back(in_front_of(fluid, face, 0));
  }
  if (places.empty()) return;
  throw input_error(
      "{}: the interface does not match: {} fluid face(s) touch the solid without a face of it "
      "on the same nodes, the first at {}; mesh the two together (in Gmsh, with BooleanFragments)",
      origin, places.size(), describe(places.front(), fluid.dim));
}

}  // namespace

void find_interface(Domain& domain, const std::string& origin) {
  Region& fluid = domain.regions.fluid;
  Region& solid = domain.regions.solid;
  const FaceMatcher solid_faces(solid);
  CellTable& table = domain.interface;
  BothSides<std::vector<int>> numbers{std::vector(fluid.node_count(), -1),
                                      std::vector(solid.node_count(), -1)};
  for (Region::Face& face : fluid.faces) {
    const FaceMatcher::Match match = solid_faces.find(fluid, face, match_tolerance(fluid, face));
    if (match.face < 0) continue;
    if (dot(fluid.area_vector(face), solid.area_vector(solid.faces[match.face])) > 0) {
      throw overlapping_cells(fluid, face, origin);
    }
    face.on_interface = solid.faces[match.face].on_interface = true;
    table.face_areas.push_back(norm(fluid.area_vector(face)));
    for (int n = 0; n < fluid.face_node_count(); ++n) {
      int& number = numbers.fluid[face.nodes[n]];
      if (number != numbers.solid[match.nodes[n]]) {
        throw input_error(
            "{}: one side has two separate nodes at {} on the interface; merge them (in Gmsh, "
            "with Coherence Mesh)",
            origin, describe(fluid.points[face.nodes[n]], fluid.dim));
      }
      if (number < 0) {
        number = numbers.solid[match.nodes[n]] = table.node_count++;
        domain.interface_nodes.fluid.push_back(face.nodes[n]);
        domain.interface_nodes.solid.push_back(match.nodes[n]);
      }
      table.face_nodes.push_back(number);
    }
  }
  for (int k = 0; k < table.node_count; ++k) {
    solid.points[domain.interface_nodes.solid[k]] = fluid.points[domain.interface_nodes.fluid[k]];
  }
  table.vertex_of_node.assign(table.node_count, -1);

  refuse_unmatched_contact(fluid, solid, origin);
  if (table.face_count() > 0) return;
  const auto span = [](const Region& region) {
    const Box box = region.bounds();
    return describe(box.low, region.dim) + " to " + describe(box.high, region.dim);
  };
  throw input_error(
      "{}: the solid shares no face with the fluid; it spans {}, and the fluid {}. Mesh them so "
      "that their nodes match on the interface",
      origin, span(solid), span(fluid));
}

void mark_faces_against_unused_cells(const Mesh& mesh, Region& region) {
  if (mesh.cell_count() == region.cell_count()) return;
  std::map<FaceKey, int> cells_at;
  for (const Region::Face& face : region.faces) cells_at[face.key] = 0;
  for (long cell = 0; cell < mesh.cell_count(); ++cell) {
    const int* points = &mesh.cells[cell * (mesh.dim + 1)];
    for (int side = 0; side <= mesh.dim; ++side) {
      std::array<int, 3> corners{};
      for (int a = 0; a < mesh.dim; ++a) corners[a] = points[a < side ? a : a + 1];
      const auto face = cells_at.find(face_key(mesh.dim, corners.data()));
      if (face != cells_at.end()) ++face->second;
    }
  }
  for (Region::Face& face : region.faces) face.on_interface = cells_at[face.key] > 1;
}

}  // namespace thetafsi
