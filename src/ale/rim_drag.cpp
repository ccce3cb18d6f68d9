#include "ale/rim_drag.hpp"

#include <set>

#include "mesh/end_planes.hpp"
#include "mesh/sizes.hpp"
#include "problem/node_rules.hpp"

namespace thetafsi {
namespace {

/// Boundary layers are together about as deep as their cells are long, so this reaches beyond them.
constexpr double reach_in_cells = 2;

/// Shares closer than this are equal, so that rounding does not choose between two nodes.
constexpr double same_share = 1e-6;

/// The nearest nodes of a rim, and the share of their mean motion that another node takes.
struct Leaders {
  std::vector<int> interface_nodes;
  double share = 0;
};

/// A flat piece of the fluid's boundary.
struct End {
  End(const Domain& domain, const std::vector<int>& faces) {
    const Region& fluid = domain.regions.fluid;
    for (const int face : faces) {
      std::copy_n(fluid.faces[face].nodes.begin(), fluid.face_node_count(),
                  std::inserter(nodes, nodes.end()));
    }
    for (int k = 0; k < length(domain.interface_nodes.fluid); ++k) {
      if (nodes.erase(domain.interface_nodes.fluid[k]) > 0) rim.push_back(k);
    }
    for (const int index : faces) {
      const Region::Face& face = fluid.faces[index];
      if (std::any_of(face.nodes.begin(), face.nodes.begin() + fluid.dim,
                      [this](int node) { return nodes.count(node) == 0; })) {
        reach = std::max(reach, reach_in_cells * cell_length(fluid, face.cell));
      }
    }
  }

  /// The fluid's nodes off the interface, and the interface's own on it.
  std::set<int> nodes;
  std::vector<int> rim;
  double reach = 0;
};

void find_leaders(const Domain& domain, const End& end, int node, Leaders& leaders) {
  const std::vector<Point>& points = domain.regions.fluid.points;
  for (const int k : end.rim) {
    const double share =
        1 - norm(points[node] - points[domain.interface_nodes.fluid[k]]) / end.reach;
    if (share > leaders.share + same_share) leaders = {{}, share};
    if (share > 0 && share >= leaders.share - same_share) leaders.interface_nodes.push_back(k);
  }
}

/// Removes from a vector field what would take a node off a face along which the fluid slips.
HostMatrix along_slip_faces(const Problem& problem) {
  const Region& fluid = problem.domain.regions.fluid;
  NodeRules rules;
  for (int index = 0; index < length(problem.spec.boundaries); ++index) {
    if (!problem.spec.boundaries[index].slips()) continue;
    for (const EndPlane& plane : end_planes(fluid, problem.conditions.fluid.faces_of(index))) {
      for (const int k : plane.faces) {
        const Region::Face& face = fluid.faces[k];
        for (int n = 0; n < fluid.face_node_count(); ++n) {
          rules[face.nodes[n]].add_rough_plane(plane.is_nearly_flat ? plane.normal
                                                                    : fluid.area_vector(face));
        }
      }
    }
  }
  Conditions slip;
  lay_rules(fluid.dim, rules, slip);
  return matrix_of(slip.projectors, fluid.vector_size());
}

}  // namespace

HostMatrix rim_drag(const Problem& problem, const std::vector<bool>& in_thin_cell) {
  const Region& fluid = problem.domain.regions.fluid;
  std::vector<Leaders> leaders(fluid.node_count());
  // An end may also border on a boundary that must stay in place.
  std::vector<bool> stays(fluid.node_count());
  for (int index = 0; index < length(problem.spec.boundaries); ++index) {
    const BoundarySpec& boundary = problem.spec.boundaries[index];
    for (const EndPlane& plane : end_planes(fluid, problem.conditions.fluid.faces_of(index))) {
      const End end(problem.domain, plane.faces);
      for (const int node : end.nodes) {
        if (end.rim.empty() || boundary.holds_still()) stays[node] = true;
        // Where the fluid slips, the rim is bound to the same plane.
        if (in_thin_cell[node] && !boundary.slips())
          find_leaders(problem.domain, end, node, leaders[node]);
      }
    }
  }
  const std::vector<int>& on_interface = problem.domain.interface_nodes.fluid;
  HostMatrix dragged(fluid.node_count(), length(on_interface));
  HostMatrix own = dragged;
  dragged.reserve(Eigen::VectorXi::Ones(fluid.node_count()));
  own.reserve(Eigen::VectorXi::Ones(fluid.node_count()));
  for (int node = 0; node < fluid.node_count(); ++node) {
    if (stays[node]) continue;
    const auto& [nearest, share] = leaders[node];
    for (const int k : nearest) dragged.coeffRef(node, k) += share / length(nearest);
  }
  for (int k = 0; k < length(on_interface); ++k) own.insert(on_interface[k], k) = 1;
  const HostMatrix within_planes =
      along_slip_faces(problem) * for_each_component(dragged, fluid.dim);
  return for_each_component(own, fluid.dim) + within_planes;
}

}  // namespace thetafsi
