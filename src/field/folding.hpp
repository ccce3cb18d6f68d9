#pragma once

#include "kernels/loops/cell_batches.hpp"
#include "mesh/domain.hpp"

namespace thetafsi {

/// Watches a moving region for cells that turn inside out.
class FoldGuard {
 public:
  FoldGuard(const Domain& domain, Side side, const CellBatches& cells)
      : domain_(domain), side_(side), finder_(cells) {}

  [[nodiscard]] bool is_folded(Input<double> positions) const {
    return finder_.find(positions) >= 0;
  }

  /// Throws a solve error with the place of such a cell, and the likely cause.
  void check(Input<double> positions) const;

 private:
  const Domain& domain_;
  Side side_;
  FoldFinder finder_;
};

}  // namespace thetafsi
