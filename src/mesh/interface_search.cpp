#include "mesh/interface_search.hpp"

#include <algorithm>
#include <map>

#include "case/errors.hpp"
#include "mesh/locator.hpp"

namespace thetafsi {
namespace {

/// Nodes match within this share of their face's shortest edge.
constexpr double match_share = 1e-3;

/// How far outside a fluid face, in shortest edges, we look for a wall that does not match it.
constexpr double lookout_share = 0.05;

double shortest_edge(const Region& region, const Region::Face& face) {
  const Corners corners = region.corners(face);
  double shortest = Box::huge;
  for (int a = 0; a < region.dim; ++a) {
    shortest = std::min(shortest, norm(corners[a] - corners[(a + 1) % region.dim]));
  }
  return shortest;
}

/// The solid's faces, sorted along a direction that no mesh is aligned with.
class SolidFaces {
 public:
  struct Match {
    int face = -1;
    /// The solid's node for each of the fluid face's.
    std::array<int, 6> nodes{};
  };

  explicit SolidFaces(const Region& solid) : solid_(solid) {
    for (int k = 0; k < length(solid.faces); ++k) {
      sorted_.emplace_back(dot(direction, solid.centre(solid.faces[k])), k);
    }
    std::sort(sorted_.begin(), sorted_.end());
  }

  [[nodiscard]] Match find(const Region& fluid, const Region::Face& face) const {
    const double tolerance = match_share * shortest_edge(fluid, face);
    const double place = dot(direction, fluid.centre(face));
    for (auto next =
             std::lower_bound(sorted_.begin(), sorted_.end(), std::pair(place - tolerance, 0));
         next != sorted_.end() && next->first <= place + tolerance; ++next) {
      Match match{next->second, {}};
      const int* first = solid_.faces[match.face].nodes.data();
      const int* last = first + fluid.face_node_count();
      int n = 0;
      for (; n < fluid.face_node_count(); ++n) {
        const int* node = std::find_if(first, last, [&](int candidate) {
          return norm(solid_.points[candidate] - fluid.points[face.nodes[n]]) <= tolerance;
        });
        if (node == last) break;
        match.nodes[n] = *node;
      }
      if (n == fluid.face_node_count()) return match;
    }
    return {};
  }

 private:
  static constexpr Point direction{{0.7236, 0.5819, 0.3711}};
  const Region& solid_;
  std::vector<std::pair<double, int>> sorted_;
};

void refuse_unmatched_contact(const Region& fluid, const Region& solid, const std::string& origin) {
  const Locator locator(solid);
  const double share = 1.0 / fluid.dim;
  const Barycentric middle{share, share, fluid.dim == 3 ? share : 0, 0};
  std::vector<Point> places;
  for (const Region::Face& face : fluid.faces) {
    if (face.on_interface) continue;
    const Point centre = curved_point_at(fluid.dim - 1, fluid.node_points(face), middle);
    const Point area = fluid.area_vector(face);
    if (locator.find(centre + (lookout_share * shortest_edge(fluid, face) / norm(area)) * area)) {
      places.push_back(centre);
    }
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
  const SolidFaces solid_faces(solid);
  CellTable& table = domain.interface;
  BothSides<std::vector<int>> numbers{std::vector(fluid.node_count(), -1),
                                      std::vector(solid.node_count(), -1)};
  for (Region::Face& face : fluid.faces) {
    const SolidFaces::Match match = solid_faces.find(fluid, face);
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
