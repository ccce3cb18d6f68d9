#pragma once

#include <functional>

#include "mesh/region.hpp"

namespace thetafsi {

/// Nodes whose sums one thread makes, and the cells that touch them.
struct CellShare {
  [[nodiscard]] bool owns(int node) const { return node >= begin && node < end; }

  int begin;
  int end;
  /// In order.
  std::vector<int> cells;
};

/// For sums over cells on the host's threads. A task adds only to the nodes that it owns, so each
/// node gets its terms in the order of the cells, however many threads there are. The few cells
/// between two shares are computed twice.
void for_each_cell_share(const Region& region, const std::function<void(const CellShare&)>& task);

}  // namespace thetafsi
