#include "ale/rim_drag.hpp"

#include <set>

#include "mesh/end_planes.hpp"
#include "mesh/sizes.hpp"

namespace thetafsi {
namespace {

constexpr double reach_in_cells = 2;

/// A node of the interface, and the share of its motion that another node takes.
struct Leader {
  int interface_node = 0;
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

void find_leader(const Domain& domain, const End& end, int node, Leader& leader) {
  const std::vector<Point>& points = domain.regions.fluid.points;
  for (const int k : end.rim) {
    const double share =
        1 - norm(points[node] - points[domain.interface_nodes.fluid[k]]) / end.reach;
    if (share > leader.share) leader = {k, share};
  }
}

}  // namespace

HostMatrix rim_drag(const Problem& problem, const std::vector<bool>& in_thin_cell) {
  const Region& fluid = problem.domain.regions.fluid;
  std::vector<Leader> leaders(fluid.node_count());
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
          find_leader(problem.domain, end, node, leaders[node]);
      }
    }
  }
  std::vector<Eigen::Triplet<double>> entries;
  for (int node = 0; node < fluid.node_count(); ++node) {
    const auto [leader, share] = leaders[node];
    if (share > 0 && !stays[node]) entries.emplace_back(node, leader, share);
  }
  const std::vector<int>& on_interface = problem.domain.interface_nodes.fluid;
  for (int k = 0; k < length(on_interface); ++k) entries.emplace_back(on_interface[k], k, 1);
  HostMatrix matrix(fluid.node_count(), length(on_interface));
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

}  // namespace thetafsi
