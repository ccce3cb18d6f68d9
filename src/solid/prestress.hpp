#pragma once

#include "field/field.hpp"
#include "kernels/operators/elastic_cells.hpp"

namespace thetafsi {

/// Gets the share of the loads that is being applied, and the residual over those loads.
using PrestressProgress = std::function<void(double share, double residual)>;

/// Finds the prestrain with which the wall bears the imaged pressure, and its other loads at t = 0,
/// in the shape of its mesh. The unknown is the displacement w from the unloaded wall to the mesh;
/// see ElasticCells::set_prestrain. Springs and supports are slack in the unloaded wall.
///
/// Leaves w in `prestrain`, and in `cells`. Throws a solve error if there is no equilibrium.
void find_prestrain(Field& wall, ElasticCells& cells, Span<double> prestrain,
                    const PrestressProgress& progress);

}  // namespace thetafsi
