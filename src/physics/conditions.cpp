#include "physics/conditions.hpp"

#include <algorithm>
#include <map>

#include "case/errors.hpp"

namespace thetafsi {
namespace {

using Boundaries = std::vector<BoundarySpec>;

/// Normals whose cosine is above the first are the same; between the two, they show a curve.
constexpr double same_plane_cosine = 1 - 1e-6;
constexpr double corner_cosine = 0.8;

bool say_the_same(const BoundarySpec& a, const BoundarySpec& b) {
  return (a.holds_still() && b.holds_still()) ||
         (a.type == b.type && a.type == BoundaryType::symmetry);
}

/// Returns whether the boundary has any face on this side. A side that runs alone may have a
/// condition on its interface too.
bool assign_faces(const Mesh& mesh, const Domain& domain, Side side, const Boundaries& boundaries,
                  int index, std::vector<int>& boundary_of_face) {
  const Region& region = domain.regions[side];
  const BoundarySpec& boundary = boundaries[index];
  bool any = false;
  for (const int face : faces_in(mesh, region, boundary.faces, side == Side::solid)) {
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

/// What the faces around a node ask of it. Holding still wins over a prescribed motion, and that
/// over sliding.
struct NodeRule {
  bool still = false;
  int prescribed_by = -1;
  std::vector<Point> normals;
};

using NodeRules = std::map<int, NodeRule>;

/// Returns false if the normal shows the surface to be curved.
bool add_normal(NodeRule& rule, const Point& normal) {
  for (const Point& known : rule.normals) {
    if (dot(known, normal) > corner_cosine) return dot(known, normal) > same_plane_cosine;
  }
  rule.normals.push_back(normal);
  return true;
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
      } else if (boundaries[index].type != BoundaryType::symmetry) {
        if (rule.prescribed_by < 0 || index < rule.prescribed_by) rule.prescribed_by = index;
      } else if (!add_normal(rule, (1 / norm(area)) * area)) {
        throw input_error("{}: a symmetry boundary must be flat, but this one curves at {}",
                          boundaries[index].faces.on.origin,
                          describe(region.points[face.nodes[n]], region.dim));
      }
    }
  }
  return rules;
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
    fluid = solid;
  }
}

void append_sliding_projector(const std::vector<Point>& normals, NodeProjectors& projectors) {
  std::vector<Point> basis;
  for (Point normal : normals) {
    for (const Point& known : basis) normal = normal - dot(known, normal) * known;
    if (norm(normal) > 1e-2) basis.push_back((1 / norm(normal)) * normal);
  }
  for (int i = 0; i < projectors.dim; ++i) {
    for (int j = 0; j < projectors.dim; ++j) {
      double entry = i == j ? 1 : 0;
      for (const Point& normal : basis) entry -= normal[i] * normal[j];
      projectors.matrices.push_back(length(basis) == projectors.dim ? 0 : entry);
    }
  }
}

void lay_rules(int dim, const NodeRules& rules, Conditions& conditions) {
  NodeProjectors& projectors = conditions.projectors;
  projectors.dim = dim;
  std::vector<int> pinned;
  for (const auto& [node, rule] : rules) {
    if (rule.still || rule.prescribed_by >= 0) {
      pinned.push_back(node);
      if (!rule.still) conditions.prescribed_nodes[rule.prescribed_by].push_back(node);
    } else if (!rule.normals.empty()) {
      projectors.nodes.push_back(node);
      append_sliding_projector(rule.normals, projectors);
    }
  }
  projectors.sliding = length(projectors.nodes);
  projectors.nodes.insert(projectors.nodes.end(), pinned.begin(), pinned.end());
  projectors.matrices.resize(projectors.nodes.size() * dim * dim);
}

}  // namespace

std::vector<int> Conditions::faces_of(int boundary) const {
  std::vector<int> faces;
  for (int face = 0; face < length(boundary_of_face); ++face) {
    if (boundary_of_face[face] == boundary) faces.push_back(face);
  }
  return faces;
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
    slides.push_back(boundaries[index].type == BoundaryType::symmetry);
    for (const int face : fluid.faces_of(index)) {
      for (int a = 0; a < region.dim; ++a) {
        const int node = region.faces[face].nodes[a];
        if (rules.count(node) > 0 && !is_still[node]) slides.back() = true;
      }
    }
  }
  for (int k = 0; k < length(region.faces); ++k) {
    const int index = fluid.boundary_of_face[k];
    const Point area = region.area_vector(region.faces[k]);
    for (int a = 0; index >= 0 && a < region.face_node_count(); ++a) {
      NodeRule& rule = rules[region.faces[k].nodes[a]];
      if (!slides[index] || !add_normal(rule, (1 / norm(area)) * area)) rule.still = true;
    }
  }
  Conditions result;
  lay_rules(region.dim, rules, result);
  return result.projectors;
}

NodeProjectors at_vertices(const Region& region, const NodeProjectors& projectors) {
  const long entries = long{region.dim} * region.dim;
  NodeProjectors result{region.dim, 0, {}, {}};
  for (int k = 0; k < length(projectors.nodes); ++k) {
    const auto [a, b] = region.parents[projectors.nodes[k]];
    if (a != b) continue;
    result.sliding += k < projectors.sliding ? 1 : 0;
    result.nodes.push_back(a);
    const auto first = projectors.matrices.begin() + k * entries;
    result.matrices.insert(result.matrices.end(), first, first + entries);
  }
  return result;
}

}  // namespace thetafsi
