#pragma once

#include "kernels/cell_batches.hpp"
#include "mesh/region.hpp"

namespace thetafsi {

/// Watches a moving region for cells that turn inside out.
class FoldGuard {
 public:
  FoldGuard(const Region& region, Side side, const CellBatches& cells)
      : region_(region), side_(side), finder_(cells) {}

  /// Throws a solve error with the place of such a cell.
  void check(Input<double> positions) const;

 private:
  const Region& region_;
  Side side_;
  FoldFinder finder_;
};

}  // namespace thetafsi
