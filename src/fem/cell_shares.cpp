#include "fem/cell_shares.hpp"

#include <algorithm>

#include "core/host_threads.hpp"

namespace thetafsi {
namespace {

/// With fewer, most cells would be in several shares.
constexpr int fewest_nodes_in_share = 512;

}  // namespace

void for_each_cell_share(const Region& region, const std::function<void(const CellShare&)>& task) {
  const int width = std::max(fewest_nodes_in_share, region.node_count() / host_threads() + 1);
  const int nodes = simplex::nodes(region.dim);
  const int cells = region.cell_count();
  in_ranges(region.node_count(), width, [&](int begin, int end) {
    CellShare share{begin, end, {}};
    for (int cell = 0; cell < cells; ++cell) {
      const int* first = &region.cell_nodes[long{cell} * nodes];
      if (std::any_of(first, first + nodes, [&](int node) { return share.owns(node); }))
        share.cells.push_back(cell);
    }
    task(share);
  });
}

}  // namespace thetafsi
