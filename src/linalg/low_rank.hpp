#pragma once

#include <Eigen/Core>

#include "linalg/boundary_matrix.hpp"
#include "linalg/linear_map.hpp"

namespace thetafsi {

/// The matrix F' diag(weights) F, for a matrix F of few rows.
template <class T>
class RankOneTerms {
 public:
  explicit RankOneTerms(const HostMatrix& rows);

  void set_weights(const std::vector<double>& weights);

  /// Takes new entries for a row of F from a whole vector. Its zeros stay.
  void set_row(int row, Input<T> entries);

  /// y += F' diag(weights) F x.
  void add(Input<T> x, Span<T> y) const;

  /// F x, and y += F' coefficients.
  [[nodiscard]] std::vector<T> evaluate(Input<T> x) const;
  void add_rows(Input<T> coefficients, Span<T> y) const { columns_.add(1, coefficients, y); }

 private:
  SparseMatrix<T> rows_;
  BoundaryMatrix<T> columns_;
  Array<T> weights_;
  Array<T> values_;
  std::vector<int> row_starts_;
  /// For each entry of F', its place among those of F.
  Array<int> transposition_;
};

/// x -> inverse(x) + Z C Z' x, where Z has `columns` and C is `core`.
LinearMap with_correction(LinearMap inverse, const Eigen::MatrixXf& columns, Eigen::MatrixXd core);

/// Turns an inverse of A into that of A + F' diag(weights) F, by Woodbury's identity.
class RankOneUpdate {
 public:
  explicit RankOneUpdate(const HostMatrix& rows);

  /// For each new inverse or weights.
  void prepare(const LinearMap& inverse, const std::vector<double>& weights);
  /// x is a result of that inverse.
  void correct(Span<float> x) const;

 private:
  int count_;
  Columns<float> rows_;
  Columns<float> responses_;
  Array<float> ones_;
  Eigen::MatrixXd core_;
};

/// The same for an inverse that does not change.
LinearMap with_rank_one_terms(LinearMap inverse, const HostMatrix& rows,
                              const std::vector<double>& weights);

}  // namespace thetafsi
