#pragma once

#include "linalg/host_matrix.hpp"
#include "linalg/linear_map.hpp"
#include "ranks/sharing.hpp"

namespace thetafsi {

/// The inverse of a symmetric matrix that is positive definite or quasi-definite, by CHOLMOD's
/// LDL' factorisation. It runs on the host, so it serves CPU builds only.
LinearMap factorize(const HostMatrix& matrix);

/// The same without symmetry, by UMFPACK's LU factorisation with pivots on the diagonal.
LinearMap factorize_general(const HostMatrix& matrix);

using Factorizer = LinearMap (*)(const HostMatrix& matrix);

/// For a matrix in shares, and summed right sides. The first rank does all the work.
LinearMap factors_on_first(const HostMatrix& shares, const Sharing& sharing,
                           Factorizer factorizer = factorize);

}  // namespace thetafsi
