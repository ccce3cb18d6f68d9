#pragma once

#include "kernels/difference_matrix.hpp"
#include "linalg/boundary_matrix.hpp"
#include "linalg/linear_solver.hpp"
#include "physics/extension_space.hpp"

namespace thetafsi {

/// Extends a vector field from the interface into the undeformed fluid. It is harmonic within an
/// ExtensionSpace, and keeps its own values at every node of the interface.
class HarmonicExtension final : private LinearSystem {
 public:
  explicit HarmonicExtension(const Problem& problem);

  /// `field` holds a guess, whose error shrinks by `reduction` unless it is negligible already.
  void extend(Input<double> on_interface, double reduction, Span<double> field);

 private:
  HarmonicExtension(const Problem& problem, const ExtensionSpace& space);
  HarmonicExtension(const Problem& problem, const ExtensionSpace& space,
                    const NodeProjectors& on_nodes, const HostMatrix& laplacian);

  [[nodiscard]] LinearMap multigrid(const Region& fluid, const ExtensionSpace& space,
                                    const NodeProjectors& on_nodes,
                                    const std::vector<double>& diagonal) const;

  void multiply(Input<double> x, Span<double> y) const override;
  void multiply(Input<float> x, Span<float> y) const override;
  void precondition(Input<float> r, Span<float> z) const override { inverse_(r, z); }
  /// Sliding nodes may be dragged off their planes, so `extend` sets them anew each time instead.
  void restore_constraints(Span<double> /*x*/) const override {}
  [[nodiscard]] Input<float> diagonal() const override { return diagonal_; }
  [[nodiscard]] Input<float> inverse_diagonal() const override { return inverse_diagonal_; }

  int dim_;
  double tolerance_;
  Array<int> interface_nodes_;
  Array<int> unknown_nodes_;
  DifferenceMatrix matrix_;
  SparseMatrix<double> embedding_;
  /// From the values on the interface to what the constraints prescribe of the unknowns.
  BoundaryMatrix<double> boundary_values_;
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
