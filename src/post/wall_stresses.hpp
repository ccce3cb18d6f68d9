#pragma once

#include "fem/strained_cell.hpp"
#include "ranks/sharing.hpp"

namespace thetafsi {

/// At each node of the wall. Stresses are Cauchy's and strains are Green's, or the small ones of
/// the linear law; both count from the unloaded wall. In 2D they include the direction across the
/// plane.
struct WallStresses {
  std::vector<double> von_mises;
  std::vector<double> max_principal_stress;
  std::vector<double> max_principal_strain;
};

/// Each tensor is fitted by a linear one in each cell, and averaged over the cells around a node.
/// Where materials meet, a value is the mean of theirs.
WallStresses wall_stresses(const Region& wall, const std::vector<CellBlock>& blocks,
                           const WallState& state, const Sharing& nodes = {});

}  // namespace thetafsi
