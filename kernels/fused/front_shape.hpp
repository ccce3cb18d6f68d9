#pragma once

#include "kernels/runtime/annotations.hpp"

namespace thetafsi::fused {

/// A front's square tiles lie by columns, without those above the diagonal. Places count tiles.
struct FrontShape {
  static constexpr int tile = 8;

  [[nodiscard]] THETAFSI_INLINE int place(int row, int column) const {
    return first_tile + column * rows - column * (column + 1) / 2 + row;
  }

  int first_tile;
  int first_row;
  int rows;
  int first_column;
  int columns;
};

}  // namespace thetafsi::fused
