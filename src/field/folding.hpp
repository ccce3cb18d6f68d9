#pragma once

#include "kernels/loops/cell_batches.hpp"
#include "problem/problem.hpp"

namespace thetafsi {

/// Watches a moving region for cells that turn inside out.
class FoldGuard {
 public:
  FoldGuard(const Problem& problem, Side side, const CellBatches& cells)
      : problem_(problem), side_(side), finder_(cells) {}

  [[nodiscard]] bool is_folded(Input<double> positions) const {
    return problem_.split.ranks.sum(finder_.count(positions)) > 0;
  }
  /// Throws a solve error with the place of such a cell, and the likely cause.
  void check(Input<double> positions) const;

 private:
  const Problem& problem_;
  Side side_;
  FoldFinder finder_;
};

}  // namespace thetafsi
