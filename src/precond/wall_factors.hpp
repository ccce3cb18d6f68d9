#pragma once

#include <optional>

#include "kernels/element/form.hpp"
#include "linalg/host_matrix.hpp"
#include "problem/problem.hpp"
#include "solvers/preconditioner.hpp"

namespace thetafsi {

/// Whether the wall's matrix is so stiff that its factors pay. Multigrid is poor on such a wall if
/// it is thin, and that is where the factors are small.
bool suits_wall_factors(const Problem& problem, const Form& form);

/// The same for a wall that is not plain. Multigrid is poor on that even if it is thick.
bool suits_tangent_factors(const Problem& problem, double stiffness_ratio);

/// An AddedMass' part of the wall's matrix, and how its pressures lie on the ranks; or empty.
struct WallBorder {
  HostMatrix matrix;
  Sharing pressures;
};

/// The frontal inverse of the wall's matrix, unless it would be too large. With a border,
/// the result inverts the matrix plus C' L^-1 C. The matrix is large,
/// so it is not copied but spoilt.
std::optional<Preconditioner> wall_factors(const Problem& problem, HostMatrix& matrix,
                                           const WallBorder& border);

}  // namespace thetafsi
