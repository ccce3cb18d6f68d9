#pragma once

#include "linalg/host_matrix.hpp"
#include "linalg/linear_system.hpp"

namespace thetafsi {

/// The inverse of a symmetric matrix that is positive definite or quasi-definite, by CHOLMOD's
/// LDL' factorisation. It runs on the host, so it serves CPU builds only.
LinearMap factorize(const HostMatrix& matrix);

}  // namespace thetafsi
