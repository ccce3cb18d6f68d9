#pragma once

#include "kernels/element/form.hpp"
#include "linalg/low_rank.hpp"
#include "problem/problem.hpp"

namespace thetafsi {

/// In each sealed part of the fluid, a rank-one term ties the mean pressure to the net inflow. That
/// makes the matrix regular, and spreads the imbalance that interpolated data leaves.
class MeanPressureConstraint {
 public:
  explicit MeanPressureConstraint(const Problem& problem);

  /// A row for each sealed part: the mean pressure there of a velocity and pressure vector.
  static HostMatrix mean_rows(const Problem& problem);
  /// They give each term the size of the Schur complement's slowest modes.
  static std::vector<double> weights(const Problem& problem, const Form& form);
  /// By vertex, what those modes add to the pressure's Laplacian per volume. Zero in other parts.
  static std::vector<double> laplacian_shifts(const Problem& problem, const Form& form);

  void set_form(const Form& form);
  void add_terms(Input<double> x, Span<double> y) const { terms_.add(x, y); }
  void add_terms(Input<float> x, Span<float> y) const { narrow_terms_.add(x, y); }

  /// Gives the pressure of a velocity and pressure vector a mean of zero in each sealed part.
  void remove_means(Span<double> unknowns) const;

 private:
  MeanPressureConstraint(const Problem& problem, const HostMatrix& rows);

  const Problem& problem_;
  RankOneTerms<double> terms_;
  RankOneTerms<float> narrow_terms_;
  SparseMatrix<double> mean_rows_;
  /// A column for each part: a pressure of 1 in it.
  BoundaryMatrix<double> levels_;
  Array<double> means_;
  /// Of the form that the weights were set for.
  double mass_ = 0;
};

}  // namespace thetafsi
