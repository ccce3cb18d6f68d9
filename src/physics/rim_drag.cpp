#include "physics/rim_drag.hpp"

#include <set>

#include "mesh/sizes.hpp"

namespace thetafsi {
namespace {

constexpr double reach_in_cells = 2;

/// A node of the interface, and the share of its motion that another node takes.
struct Leader {
  int interface_node = 0;
  double share = 0;
};

void find_leaders(const Problem& problem, const ExtensionSpace& space,
                  const std::vector<int>& faces, std::vector<Leader>& leaders) {
  const Region& fluid = problem.domain.regions.fluid;
  std::set<int> nodes;
  for (const int face : faces) {
    std::copy_n(fluid.faces[face].nodes.begin(), fluid.face_node_count(),
                std::inserter(nodes, nodes.end()));
  }
  const std::vector<int>& on_interface = problem.domain.interface_nodes.fluid;
  std::vector<int> rim;
  for (int k = 0; k < length(on_interface); ++k) {
    if (nodes.erase(on_interface[k]) > 0) rim.push_back(k);
  }
  double reach = 0;
  for (const int index : faces) {
    const Region::Face& face = fluid.faces[index];
    if (std::any_of(face.nodes.begin(), face.nodes.begin() + fluid.dim,
                    [&nodes](int node) { return nodes.count(node) == 0; })) {
      reach = std::max(reach, reach_in_cells * cell_length(fluid, face.cell));
    }
  }
  for (const int node : nodes) {
    if (!space.is_in_thin_cell(node)) continue;
    for (const int k : rim) {
      const double share = 1 - norm(fluid.points[node] - fluid.points[on_interface[k]]) / reach;
      if (share > leaders[node].share) leaders[node] = {k, share};
    }
  }
}

}  // namespace

HostMatrix rim_drag(const Problem& problem, const ExtensionSpace& space) {
  const int dim = problem.domain.dim();
  const Conditions& conditions = problem.conditions.fluid;
  const Region& fluid = problem.domain.regions.fluid;
  std::vector<Leader> leaders(fluid.node_count());
  for (int index = 0; index < length(problem.spec.boundaries); ++index) {
    const BoundarySpec& boundary = problem.spec.boundaries[index];
    // These bind their rims themselves.
    if (boundary.holds_still() || boundary.slips()) continue;
    find_leaders(problem, space, conditions.faces_of(index), leaders);
  }
  // An end may also border on a rigid wall, which must stay in place.
  const std::vector<bool> is_still = conditions.still_nodes(fluid);
  std::vector<Eigen::Triplet<double>> entries;
  for (int row = 0; row < dim * length(space.nodes()); ++row) {
    const int node = space.nodes()[row / dim];
    const auto [leader, share] = leaders[node];
    if (share > 0 && !is_still[node]) entries.emplace_back(row, dim * leader + row % dim, share);
  }
  HostMatrix matrix(dim * length(space.nodes()), dim * problem.domain.interface.node_count);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

}  // namespace thetafsi
