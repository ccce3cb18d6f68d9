#pragma once

#include <Eigen/Core>

#include "post/openings.hpp"

namespace thetafsi {

/// A vessel as its openings see it at low frequencies. For its mean pressure P, and the openings'
/// pressures p and outward flows Q:
///
///     C P' = -sum(Q),    p = P - L Q' - R Q
struct LumpedVessel {
  double compliance = 0;
  Eigen::MatrixXd inertance;
  Eigen::MatrixXd resistance;
};

/// An estimate from the mesh and the materials. The fluid must be of one part.
LumpedVessel lumped_vessel(const Problem& problem, const std::vector<Opening>& openings);

}  // namespace thetafsi
