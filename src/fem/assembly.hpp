#pragma once

// The few matrices that are assembled, on the host: diagonals and P1 levels for the
// preconditioners, and whole P2 systems where they are small enough to factorise. The first two
// take all cells as straight.

#include "kernels/element/cell_table.hpp"
#include "kernels/element/form.hpp"
#include "linalg/host_matrix.hpp"
#include "mesh/region.hpp"

namespace thetafsi {

/// The diagonal of the form's P2 matrix.
std::vector<double> assemble_diagonal(const Region& region, const Form& form);

/// Zeros between neighbouring vertices, `block` x `block` for each pair.
HostMatrix vertex_pattern(const Region& region, int block);

/// The form on P1 vector fields.
HostMatrix assemble_linear_elasticity(const Region& region, const Form& form);

/// On P1 scalar fields, (grad p, grad q) on each cell plus (p, q) on each face, times their
/// weights.
HostMatrix assemble_laplacian(const Region& region, const std::vector<double>& cell_weights,
                              const std::vector<double>& face_weights);

/// On P2 scalar or vector fields, (u, v) on each face times its weight.
HostMatrix assemble_scalar_face_mass(const Region& region, const std::vector<double>& face_weights);
HostMatrix assemble_face_mass(const Region& region, const std::vector<double>& face_weights);

/// alpha (u, v) on the interface, as in a Form.
HostMatrix assemble_robin(const Region& region, double alpha);

/// A matrix for P2 vector fields, on P1 fields.
HostMatrix restrict_to_linear(const Region& region, const HostMatrix& matrix);

/// Zeros between all P2 unknowns that share a cell.
HostMatrix quadratic_pattern(const Region& region, bool with_pressure);

/// The matrix of CellOperators::apply, or of apply_stokes.
HostMatrix assemble_quadratic(const Region& region, const Form& form, bool with_pressure);

}  // namespace thetafsi
