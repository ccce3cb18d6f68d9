#pragma once

#include "coupling/theta_method.hpp"
#include "io/results/vtk_writer.hpp"
#include "post/wall_shear.hpp"

namespace thetafsi {

/// The method's current fields on the host. If the domain moves, every part is where it has moved
/// to. `shear` is null where no fluid has a wall.
std::vector<FieldPart> field_parts(const Problem& problem, const ThetaMethod& method,
                                   const WallShear* shear);

/// Joins the ranks' pieces on the first rank, which has the whole problem and its wall. The others
/// get nothing.
std::vector<FieldPart> whole_parts(std::vector<FieldPart> parts, const Problem& problem,
                                   const WallShear* shear, const WallSurface* whole_wall);

}  // namespace thetafsi
