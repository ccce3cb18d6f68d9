#include "mesh/thin_cells.hpp"

#include "kernels/algebra/incidence.hpp"
#include "mesh/sizes.hpp"

namespace thetafsi {
namespace {

/// Length over thickness. Half a square has 2, and a sixth of a cube 2.4.
constexpr double thin_aspect_ratio = 3;

}  // namespace

std::vector<int> thin_cells_at_interface(const Region& region) {
  std::vector<int> midpoints;
  for (const Region::Face& face : region.faces) {
    for (int n = region.dim; face.on_interface && n < region.face_node_count(); ++n) {
      midpoints.push_back(face.nodes[n]);
    }
  }
  const int nodes = simplex::nodes(region.dim);
  const Incidence around = invert(region.cell_nodes, region.node_count());
  std::vector<bool> is_seen(region.cell_count());
  std::vector<int> cells;
  while (!midpoints.empty()) {
    const int midpoint = midpoints.back();
    midpoints.pop_back();
    for (int k = around.starts[midpoint]; k < around.starts[midpoint + 1]; ++k) {
      const int cell = around.places[k] / nodes;
      if (is_seen[cell]) continue;
      is_seen[cell] = true;
      if (cell_length(region, cell) < thin_aspect_ratio * cell_thickness(region, cell)) continue;
      cells.push_back(cell);
      const int* node = region.nodes_of(cell);
      midpoints.insert(midpoints.end(), node + region.dim + 1, node + nodes);
    }
  }
  std::sort(cells.begin(), cells.end());
  return cells;
}

}  // namespace thetafsi
