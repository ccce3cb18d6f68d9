#pragma once

#include "case/boundary_type.hpp"

namespace thetafsi {

const std::vector<BoundaryType>& boundary_types();

/// Null if there is none of this name.
const BoundaryType* find_boundary_type(const std::string& name);

// Each of these is defined in this folder, and listed in boundary_types().
BoundaryType pressure_boundary();
BoundaryType traction_boundary();
BoundaryType velocity_boundary();
BoundaryType displacement_boundary();
BoundaryType no_slip_boundary();
BoundaryType fixed_boundary();
BoundaryType symmetry_boundary();
BoundaryType flow_rate_boundary();
BoundaryType windkessel_boundary();
BoundaryType resistance_boundary();
BoundaryType coronary_boundary();
BoundaryType support_boundary();
BoundaryType sliding_boundary();

}  // namespace thetafsi
