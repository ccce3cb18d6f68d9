#pragma once

#include "linalg/host_matrix.hpp"
#include "problem/problem.hpp"

namespace thetafsi {

/// From a motion of the interface to the nodes of the fluid that the wall moves directly. Those are
/// the interface's own, and the nodes of thin cells on an inlet or an outlet: where the wall takes
/// the rim out of its plane, they would fold unless they went along. Their share of the rim's
/// motion fades within two cell lengths, and keeps to any plane of symmetry that they lie on.
HostMatrix rim_drag(const Problem& problem, const std::vector<bool>& in_thin_cell);

}  // namespace thetafsi
