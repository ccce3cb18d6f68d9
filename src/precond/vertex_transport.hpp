#pragma once

#include "linalg/upwind_multigrid.hpp"
#include "mesh/region.hpp"

namespace thetafsi {

/// The parts of a scalar transport equation on the P1 elements of the undeformed region. A held
/// vertex keeps only its diagonal entries.
TransportMatrices vertex_transport(const Region& region, double diffusion,
                                   const std::vector<bool>& is_held);

/// The mean of a P2 field over the cells around each vertex. At a wall, the vertex's own velocity
/// says nothing of the flow past it.
CompressedRows means_at_vertices(const Region& region, const Eigen::VectorXd& volumes);

}  // namespace thetafsi
