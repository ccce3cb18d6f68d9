#pragma once

#include "linalg/host_matrix.hpp"
#include "linalg/linear_solver.hpp"
#include "physics/problem.hpp"

namespace thetafsi {

/// Extends a vector field from the interface into the undeformed fluid. It is harmonic and linear
/// in each cell, but for the midpoints on the interface, which keep their own values. A cell is the
/// stiffer the smaller it is, so that small ones move as a whole and do not tangle.
class HarmonicExtension final : private LinearSystem {
 public:
  explicit HarmonicExtension(const Problem& problem);

  /// `field` holds a guess, whose error shrinks by `reduction` unless it is negligible already.
  void extend(Input<double> on_interface, double reduction, Span<double> field);

 private:
  HarmonicExtension(const Problem& problem, const NodeProjectors& projectors,
                    const HostMatrix& matrix);

  void multiply(Input<double> x, Span<double> y) const override;
  void multiply(Input<float> x, Span<float> y) const override;
  void precondition(Input<float> r, Span<float> z) const override { inverse_(r, z); }
  void restore_constraints(Span<double> x) const override { projection_.apply_to_sliding(x); }
  [[nodiscard]] Input<float> diagonal() const override { return diagonal_; }
  [[nodiscard]] Input<float> inverse_diagonal() const override { return inverse_diagonal_; }

  int dim_;
  double tolerance_;
  Array<int> interface_nodes_;
  Array<int> vertex_nodes_;
  SparseMatrix<double> matrix_;
  SparseMatrix<float> narrow_matrix_;
  SparseMatrix<double> embedding_;
  Projection<double> projection_;
  Projection<float> narrow_projection_;
  LinearMap inverse_;
  Array<float> diagonal_;
  Array<float> inverse_diagonal_;
  Array<double> x_;
  Array<double> zero_;
  LinearSolver solver_;
};

}  // namespace thetafsi
