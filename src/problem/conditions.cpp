#include "problem/conditions.hpp"

#include <algorithm>

#include "core/errors.hpp"
#include "mesh/end_planes.hpp"
#include "mesh/integrals.hpp"
#include "problem/node_rules.hpp"

namespace thetafsi {
namespace {

using Boundaries = std::vector<BoundarySpec>;

bool say_the_same(const BoundarySpec& a, const BoundarySpec& b) {
  return (a.holds_still() && b.holds_still()) || (a.type == b.type && a.slips());
}

/// Returns whether the boundary has any face on this side. A side that runs alone may have a
/// condition on its interface too.
bool assign_faces(const Mesh& mesh, const Domain& domain, Side side, const Boundaries& boundaries,
                  int index, std::vector<int>& boundary_of_face) {
  const Region& region = domain.regions[side];
  const BoundarySpec& boundary = boundaries[index];
  bool any = false;
  for (const int face :
       faces_in(mesh, region, boundary.faces, /*with_interface=*/side == Side::solid)) {
    if (region.faces[face].on_interface && domain.is_coupled()) continue;
    any = true;
    const int earlier = boundary_of_face[face];
    if (earlier < 0) {
      boundary_of_face[face] = index;
    } else if (!say_the_same(boundaries[earlier], boundary)) {
      const std::string groups = groups_of(mesh, region.faces[face]);
      throw input_error(
          "{}: the face at {}{} already has a condition from {}; keep one",
          boundary.faces.on.origin, describe(region.centre(region.faces[face]), region.dim),
          groups.empty() ? "" : ", in " + groups + ",", boundaries[earlier].faces.on.origin);
    }
  }
  return any;
}

void require_all_fluid_faces(const Mesh& mesh, const Region& fluid,
                             const std::vector<int>& boundary_of_face) {
  std::vector<int> bare;
  for (int face = 0; face < length(fluid.faces); ++face) {
    if (boundary_of_face[face] < 0 && !fluid.faces[face].on_interface) bare.push_back(face);
  }
  if (bare.empty()) return;
  const Region::Face& first = fluid.faces[bare.front()];
  const std::string groups = groups_of(mesh, first);
  throw input_error("{} fluid face(s) have no boundary condition, the first at {} {}", bare.size(),
                    describe(fluid.centre(first), fluid.dim),
                    groups.empty() ? "in no group; add a [[boundary]] with `where` for it"
                                   : "in the group " + groups + "; add a [[boundary]] for it");
}

/// With `is_rigid`, the interface holds still where it has no other condition.
NodeRules node_rules(const Region& region, const Boundaries& boundaries,
                     const std::vector<int>& boundary_of_face, bool is_rigid) {
  NodeRules rules;
  for (int k = 0; k < length(region.faces); ++k) {
    const int index = boundary_of_face[k];
    if (index < 0 ? !is_rigid : boundaries[index].is_open()) continue;
    const Region::Face& face = region.faces[k];
    for (int n = 0; n < region.face_node_count(); ++n) {
      const Point area = region.area_vector(face, coordinates_of_node(region.dim - 1, n));
      NodeRule& rule = rules[face.nodes[n]];
      if (index < 0 || boundaries[index].holds_still()) {
        rule.still = true;
      } else if (!boundaries[index].slips()) {
        if (rule.prescribed_by < 0 || index < rule.prescribed_by) rule.prescribed_by = index;
      } else if (boundaries[index].restraint() == Restraint::plane &&
                 !rule.add_plane((1 / norm(area)) * area)) {
        throw input_error(
            "{}: a symmetry boundary must be flat, but this one curves at {}; for an end that is "
            "nearly flat, use type = \"sliding\"",
            boundaries[index].faces.on.origin, describe(region.points[face.nodes[n]], region.dim));
      }
    }
  }
  return rules;
}

// Under one normal, a fluid would leak through the bumps of the end, driven by its whole pressure.
// So each of its nodes takes the normal of its own flux. The corners of triangles carry none.
void add_sliding_end(const Region& region, Side side, const EndPlane& end, NodeRules& rules) {
  SparseRow flux = side == Side::fluid ? flux_row(region, end.faces) : SparseRow{};
  std::set<int> seen;
  for (const int face : end.faces) {
    for (int n = 0; n < region.face_node_count(); ++n) {
      const int node = region.faces[face].nodes[n];
      if (!seen.insert(node).second) continue;
      Point normal = end.normal;
      if (side == Side::fluid && (region.dim == 2 || n >= region.dim)) {
        for (int i = 0; i < region.dim; ++i) normal[i] = flux[region.dim * node + i];
      }
      rules[node].add_rough_plane(normal);
    }
  }
}

void add_sliding_ends(const Region& region, Side side, const Boundaries& boundaries,
                      const Conditions& conditions, NodeRules& rules) {
  for (int index = 0; index < length(boundaries); ++index) {
    if (boundaries[index].restraint() != Restraint::fitted_plane) continue;
    for (const EndPlane& end : end_planes(region, conditions.faces_of(index))) {
      if (!end.is_nearly_flat) {
        throw input_error(
            "{}: each end of a sliding boundary must be nearly flat, but this one is far from it "
            "at {}; select the ends alone, give each plane its own [[boundary]], or use type = "
            "\"fixed\"",
            boundaries[index].faces.on.origin, describe(end.farthest, region.dim));
      }
      add_sliding_end(region, side, end, rules);
    }
  }
}

/// Both sides constrain a node of the interface alike. An inlet's velocity does not bind it.
void share_on_interface(const Domain& domain, BothSides<NodeRules>& rules) {
  for (int k = 0; k < domain.interface.node_count; ++k) {
    const int fluid_node = domain.interface_nodes.fluid[k];
    const int solid_node = domain.interface_nodes.solid[k];
    if (rules.fluid.count(fluid_node) + rules.solid.count(solid_node) == 0) continue;
    NodeRule& fluid = rules.fluid[fluid_node];
    NodeRule& solid = rules.solid[solid_node];
    solid.still = solid.still || fluid.still;
    solid.normals.insert(solid.normals.end(), fluid.normals.begin(), fluid.normals.end());
    solid.rough_normals.insert(solid.rough_normals.end(), fluid.rough_normals.begin(),
                               fluid.rough_normals.end());
    fluid = solid;
  }
}

/// The rules of the fluid's mesh on one end of a boundary that slides.
void let_mesh_slide(const Region& region, const Conditions& fluid, const EndPlane& end,
                    NodeRules& rules) {
  const auto meets_sliding_end = [&](int face) {
    const int* nodes = region.faces[face].nodes.data();
    return std::any_of(nodes, nodes + region.dim,
                       [&](int node) { return fluid.nodes_of_sliding_ends.count(node) > 0; });
  };
  const bool is_rough =
      end.is_nearly_flat && std::any_of(end.faces.begin(), end.faces.end(), meets_sliding_end);
  for (const int face : end.faces) {
    const Point area = region.area_vector(region.faces[face]);
    for (int n = 0; n < region.face_node_count(); ++n) {
      NodeRule& rule = rules[region.faces[face].nodes[n]];
      if (is_rough) {
        rule.add_rough_plane(end.normal);
      } else if (!rule.add_plane((1 / norm(area)) * area)) {
        rule.still = true;
      }
    }
  }
}

}  // namespace

std::vector<int> Conditions::faces_of(int boundary) const {
  std::vector<int> faces;
  for (int face = 0; face < length(boundary_of_face); ++face) {
    if (boundary_of_face[face] == boundary) faces.push_back(face);
  }
  return faces;
}

std::set<int> Conditions::nodes_around(int boundary, const Region& region,
                                       const Boundaries& boundaries) const {
  std::set<int> nodes;
  for (int k = 0; k < length(region.faces); ++k) {
    const int other = boundary_of_face[k];
    if (other == boundary || (other >= 0 && boundaries[other].slips())) continue;
    nodes.insert(region.faces[k].nodes.begin(),
                 region.faces[k].nodes.begin() + region.face_node_count());
  }
  return nodes;
}

std::vector<bool> Conditions::still_nodes(const Region& region) const {
  std::vector<bool> is_still(region.node_count());
  for (int k = projectors.sliding; k < length(projectors.nodes); ++k) {
    is_still[projectors.nodes[k]] = true;
  }
  for (const std::vector<int>& nodes : prescribed_nodes) {
    for (const int node : nodes) is_still[node] = false;
  }
  return is_still;
}

BothSides<Conditions> lay_conditions(const Mesh& mesh, const Domain& domain,
                                     const Boundaries& boundaries) {
  BothSides<Conditions> conditions;
  for (const Side side : both_sides) {
    conditions[side].boundary_of_face.assign(domain.regions[side].faces.size(), -1);
    conditions[side].prescribed_nodes.resize(boundaries.size());
  }
  for (int index = 0; index < length(boundaries); ++index) {
    const FaceSelection& faces = boundaries[index].faces;
    bool any = false;
    for (const Side side : both_sides) {
      if (faces.side.value_or(side) != side) continue;
      any |= assign_faces(mesh, domain, side, boundaries, index, conditions[side].boundary_of_face);
    }
    if (!any) {
      throw input_error("{}: this holds no outer face of the {}{}", faces.on.origin,
                        faces.side ? name_of(*faces.side) : "case's regions",
                        domain.is_coupled() ? "; the interface takes no condition" : "");
    }
  }
  require_all_fluid_faces(mesh, domain.regions.fluid, conditions.fluid.boundary_of_face);

  BothSides<NodeRules> rules;
  for (const Side side : both_sides) {
    rules[side] = node_rules(domain.regions[side], boundaries, conditions[side].boundary_of_face,
                             side == Side::fluid && !domain.is_coupled());
    add_sliding_ends(domain.regions[side], side, boundaries, conditions[side], rules[side]);
  }
  share_on_interface(domain, rules);
  for (const Side side : both_sides) lay_rules(domain.dim(), rules[side], conditions[side]);
  return conditions;
}

NodeProjectors mesh_projectors(const Domain& domain, const Conditions& fluid,
                               const Boundaries& boundaries) {
  const Region& region = domain.regions.fluid;
  const std::vector<bool> is_still = fluid.still_nodes(region);
  NodeRules rules;
  for (const int node : domain.interface_nodes.fluid) rules[node].still = true;
  std::vector<bool> slides;
  for (int index = 0; index < length(boundaries); ++index) {
    slides.push_back(boundaries[index].slips());
    for (const int face : fluid.faces_of(index)) {
      for (int a = 0; a < region.dim; ++a) {
        const int node = region.faces[face].nodes[a];
        if (rules.count(node) > 0 && !is_still[node]) slides.back() = true;
      }
    }
  }
  for (int index = 0; index < length(boundaries); ++index) {
    const std::vector<int> faces = fluid.faces_of(index);
    if (slides[index]) {
      for (const EndPlane& end : end_planes(region, faces))
        let_mesh_slide(region, fluid, end, rules);
      continue;
    }
    for (const int face : faces) {
      for (int n = 0; n < region.face_node_count(); ++n) {
        rules[region.faces[face].nodes[n]].still = true;
      }
    }
  }
  Conditions result;
  lay_rules(region.dim, rules, result);
  return result.projectors;
}

NodeProjectors at_vertices(const Region& region, const NodeProjectors& projectors) {
  std::vector<int> vertex_of_node;
  for (const auto& [a, b] : region.parents) vertex_of_node.push_back(a == b ? a : -1);
  return projectors.renumbered(vertex_of_node);
}

}  // namespace thetafsi
