#pragma once

#include "linalg/upwind_multigrid.hpp"
#include "mesh/region.hpp"

namespace thetafsi {

/// The parts of a scalar transport equation on the P1 elements of the undeformed region. A held
/// vertex keeps only its diagonal entries.
TransportMatrices vertex_transport(const Region& region, double diffusion,
                                   const std::vector<bool>& is_held);

}  // namespace thetafsi
