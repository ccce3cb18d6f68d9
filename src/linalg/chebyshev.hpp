#pragma once

#include "linalg/linear_map.hpp"
#include "ranks/sharing.hpp"

namespace thetafsi {

/// The Chebyshev iteration on diag(A)^-1 A for a symmetric positive A. It damps the eigenvalues
/// from the largest, which it estimates, down to that over `condition`.
class Chebyshev {
 public:
  /// The diagonal, the products and all vectors are summed over the ranks.
  Chebyshev(LinearMap matrix, const std::vector<double>& diagonal, int degree, double condition,
            const Sharing& sharing = {});

  [[nodiscard]] double upper_bound() const { return upper_bound_; }

  /// From x = 0; takes degree - 1 products.
  void operator()(Input<float> b, Span<float> x) const { iterate(b, x, /*from_zero=*/true); }
  /// From the given x; takes `degree` products.
  void improve(Input<float> b, Span<float> x) const { iterate(b, x, /*from_zero=*/false); }
  /// b - A x, valid until the next call.
  [[nodiscard]] Span<float> residual(Input<float> b, Input<float> x) const;

 private:
  void iterate(Input<float> b, Span<float> x, bool from_zero) const;

  LinearMap matrix_;
  Array<float> inverse_diagonal_;
  int degree_;
  double upper_bound_;
  double centre_;
  double radius_;
  Array<float> product_;
  Array<float> other_;
};

}  // namespace thetafsi
