#pragma once

#include "kernels/algebra/difference_matrix.hpp"
#include "linalg/boundary_matrix.hpp"
#include "problem/problem.hpp"
#include "solvers/linear_solver.hpp"

namespace thetafsi {

/// Solves a Laplace problem of the fluid's mesh for each component of a vector field, whose
/// boundary values come from the wall.
class LaplaceSolver final : private Operator {
 public:
  /// Without a factorisation: whether the slowest modes need coarse levels.
  enum class Reach { whole_region, along_wall };

  /// `from_wall` takes a motion of the interface to the unknowns. Of that, they get what
  /// `constraints` do not leave free. The Laplacian is in shares, and `sharing` is of its rows.
  LaplaceSolver(const Problem& problem, const HostMatrix& laplacian, const Sharing& sharing,
                const NodeProjectors& constraints, const HostMatrix& from_wall, Reach reach);

  /// The guess, and then the solution; and the right side, which is summed.
  [[nodiscard]] Span<double> unknowns() const { return x_; }
  [[nodiscard]] Span<double> right_side() const { return b_; }

  [[nodiscard]] const Sharing& sharing() const { return space_.sharing(); }

  /// Sets the boundary values, and returns the unknowns' norm.
  Deferred impose(Input<double> on_interface);
  /// Shrinks the residual by `reduction`, but not below `negligible`.
  void solve(double reduction, const Deferred& negligible);

 private:
  [[nodiscard]] const Space& space() const override { return space_; }
  [[nodiscard]] bool is_linear() const override { return true; }
  void evaluate(Input<double> x, Span<double> y) const override;
  void linearize(Input<double> x, Span<double> y) override { evaluate(x, y); }
  void apply_jacobian(Input<float> v, Span<float> y) const override;
  /// Sliding nodes may be dragged off their planes, so `impose` sets them anew each time instead.
  void restore_constraints(Span<double> x) const override { sharing().agree(x); }

  DifferenceMatrix matrix_;
  BoundaryMatrix<double> boundary_values_;
  Space space_;
  Preconditioner preconditioner_;
  Array<float> diagonal_;
  Array<float> inverse_diagonal_;
  Array<double> x_;
  Array<double> b_;
  LinearSolver solver_;
};

}  // namespace thetafsi
