#pragma once

#include "problem/wall_model.hpp"

namespace thetafsi {

/// The volume means of a wall's materials, whose fibres lie along the circumference and the axis.
/// Its shear modulus is that which gives the same stiffness around the vessel at this hoop stress.
TypicalWall typical_wall(const Region& wall, const std::vector<CellBlock>& blocks,
                         double hoop_stress);

}  // namespace thetafsi
