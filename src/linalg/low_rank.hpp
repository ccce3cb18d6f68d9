#pragma once

#include <Eigen/Core>

#include "linalg/boundary_matrix.hpp"
#include "linalg/linear_map.hpp"
#include "ranks/sharing.hpp"

namespace thetafsi {

/// The matrix F' diag(weights) F, for a matrix F of few rows. On several ranks, F and
/// what it adds to y are in shares.
template <class T>
class RankOneTerms {
 public:
  RankOneTerms(const HostMatrix& rows, Ranks ranks);

  void set_weights(const std::vector<double>& weights);

  /// Takes new entries for a row of F from a whole vector. Its zeros stay.
  void set_row(int row, Input<T> entries);

  /// y += F' diag(weights) F x.
  void add(Input<T> x, Span<T> y) const;

  /// F x, and y += F' coefficients.
  [[nodiscard]] std::vector<T> evaluate(Input<T> x) const;
  void add_rows(Input<T> coefficients, Span<T> y) const { columns_.add(1, coefficients, y); }

 private:
  void measure(Input<T> x) const;

  Ranks ranks_;
  SparseMatrix<T> rows_;
  BoundaryMatrix<T> columns_;
  Array<T> weights_;
  Array<T> values_;
  std::vector<int> row_starts_;
  /// For each entry of F', its place among those of F.
  Array<int> transposition_;
};

/// The coefficients C Z' x, for a small matrix C and as many columns Z. Either Z or x is in
/// shares.
struct LowRankProduct {
  LowRankProduct(int rank, Ranks all);
  void measure(Input<float> columns, Input<float> x) const;

  Ranks ranks;
  Array<double> core;
  Array<double> products;
  Array<float> coefficients;
};

/// x -> inverse(x) + Z C Z' x, where Z has `columns` and C is `core`. x is in shares.
LinearMap with_correction(LinearMap inverse, const Eigen::MatrixXf& columns,
                          const Eigen::MatrixXd& core, const Ranks& ranks);

/// Turns an inverse of A into that of A + F' diag(weights) F, by Woodbury's identity.
class RankOneUpdate {
 public:
  /// F is in shares. The inverse takes summed right sides.
  RankOneUpdate(const HostMatrix& rows, Sharing sharing);

  /// For each new inverse or weights.
  void prepare(const LinearMap& inverse, const std::vector<double>& weights);
  /// x is a result of that inverse.
  void correct(Span<float> x) const;

 private:
  int count_;
  Sharing sharing_;
  Columns<float> rows_;
  Columns<float> responses_;
  Array<float> summed_row_;
  Array<double> weights_;
  Columns<double> capacitance_;
  LowRankProduct product_;
};

/// The same for an inverse that does not change.
LinearMap with_rank_one_terms(LinearMap inverse, const HostMatrix& rows,
                              const std::vector<double>& weights, const Sharing& sharing);

}  // namespace thetafsi
