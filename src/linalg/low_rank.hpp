#pragma once

#include <Eigen/Core>

#include "linalg/boundary_matrix.hpp"
#include "linalg/linear_system.hpp"

namespace thetafsi {

/// The matrix F' diag(weights) F, for a matrix F of few rows.
template <class T>
class RankOneTerms {
 public:
  explicit RankOneTerms(const HostMatrix& rows);

  void set_weights(const std::vector<double>& weights);

  /// y += F' diag(weights) F x.
  void add(Input<T> x, Span<T> y) const;

  /// F x, and y += F' coefficients.
  [[nodiscard]] std::vector<T> evaluate(Input<T> x) const;
  void add_rows(const std::vector<T>& coefficients, Span<T> y) const;

 private:
  SparseMatrix<T> rows_;
  BoundaryMatrix<T> columns_;
  Array<T> weights_;
  Array<T> values_;
};

/// x -> inverse(x) + Z C Z' x, where Z has `columns` and C is `core`.
LinearMap with_correction(LinearMap inverse, const Eigen::MatrixXf& columns, Eigen::MatrixXd core);

/// From a symmetric inverse of A, that of A + F' diag(weights) F, by Woodbury's identity.
LinearMap with_rank_one_terms(LinearMap inverse, const HostMatrix& rows,
                              const std::vector<double>& weights);

}  // namespace thetafsi
