#pragma once

#include "field/term.hpp"
#include "linalg/low_rank.hpp"

namespace thetafsi {

/// In each sealed part of the fluid, a rank-one term ties the mean pressure to the net inflow. That
/// makes the matrix regular, and spreads the imbalance that interpolated data leaves.
class MeanPressureConstraint final : public Term {
 public:
  explicit MeanPressureConstraint(const Discretization& site);

  /// A row for each sealed part: the mean pressure there of a velocity and pressure vector.
  static HostMatrix mean_rows(const Problem& problem);
  /// They give each term the size of the Schur complement's slowest modes.
  static std::vector<double> weights(const Problem& problem, const Form& form);
  /// By vertex, what those modes add to the pressure's Laplacian per volume. Zero in other parts.
  static std::vector<double> laplacian_shifts(const Problem& problem, const Form& form);

  void begin_step() override;
  void evaluate(Input<double> x, Span<double> y) const override { terms_.add(x, y); }
  void apply_jacobian(Input<float> v, Span<float> y) const override { narrow_terms_.add(v, y); }
  [[nodiscard]] bool is_sparse() const override { return false; }

  /// Gives the pressure of a velocity and pressure vector a mean of zero in each sealed part.
  void remove_means(Span<double> unknowns) const;

 private:
  MeanPressureConstraint(const Discretization& site, const HostMatrix& rows);

  const Discretization& site_;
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
