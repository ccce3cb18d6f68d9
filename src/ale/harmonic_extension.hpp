#pragma once

#include <optional>

#include "ale/laplace_solver.hpp"
#include "linalg/split_matrix.hpp"

namespace thetafsi {

/// Extends a vector field from the interface into the undeformed fluid, by two Laplace problems.
/// The first moves the vertices, and the second carries the wall's bends into the thin cells. So
/// cells stay straight where the wall does, and still hold a linear pressure. A cell is the stiffer
/// the smaller it is, so that small ones move as a whole and do not tangle.
class HarmonicExtension {
 public:
  explicit HarmonicExtension(const Problem& problem);

  /// `field` holds a guess, whose error shrinks by `reduction` unless it is negligible already.
  void extend(Input<double> on_interface, double reduction, Span<double> field);

 private:
  int dim_;
  double tolerance_;
  /// What the rank's nodes take from the interface, and what of that is their own value.
  Imports imports_;
  BoundaryMatrix<double> onto_interface_;
  Array<int> vertex_nodes_;
  /// From the vertices to all nodes.
  SparseMatrix<double> embedding_;
  std::optional<LaplaceSolver> vertices_;

  /// These are there only if the mesh has thin cells; see LayerBending.
  std::optional<LaplaceSolver> bends_;
  Array<int> midpoints_;
  SparseMatrix<double> bends_of_field_;
  BoundaryMatrix<double> from_flat_cells_;
};

}  // namespace thetafsi
