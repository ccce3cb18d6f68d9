#pragma once

// Errors of a P2 field, given node by node, against polynomials, one for each component.

#include "mesh/region.hpp"
#include "verify/polynomial.hpp"

namespace thetafsi {

double relative_l2_error(const Region& region, const std::vector<double>& field,
                         const std::vector<Polynomial>& exact);

/// In the norm whose square is 2 mu |D eta|^2 + lambda |div eta|^2.
double relative_energy_error(const Region& region, const SolidSpec& solid,
                             const std::vector<double>& field,
                             const std::vector<Polynomial>& exact);

}  // namespace thetafsi
