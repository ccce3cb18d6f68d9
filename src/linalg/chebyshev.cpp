#include "linalg/chebyshev.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "kernels/algebra/vector.hpp"
#include "linalg/space.hpp"

namespace thetafsi {
namespace {

/// The largest eigenvalue converges first, and the margin below covers what is left.
constexpr int lanczos_steps = 14;
/// Lanczos approaches from below, and a smoother amplifies what lies above its range.
constexpr double eigenvalue_margin = 1.08;

/// By bisection on the signs of the pivots (a Sturm sequence).
double largest_tridiagonal_eigenvalue(const std::vector<double>& diagonal,
                                      const std::vector<double>& squares_beside) {
  double low = 0;
  double high = 0;
  for (const double entry : diagonal) high += std::abs(entry);
  for (int halving = 0; halving < 40; ++halving) {
    const double shift = (low + high) / 2;
    double pivot = shift - diagonal[0];
    for (std::size_t k = 1; k < diagonal.size() && pivot > 0; ++k) {
      pivot = shift - diagonal[k] - squares_beside[k - 1] / pivot;
    }
    (pivot > 0 ? high : low) = shift;
  }
  return high;
}

/// An upper bound, by the Lanczos method and a margin.
double largest_eigenvalue(const LinearMap& matrix, Input<float> inverse_diagonal) {
  const Space space(inverse_diagonal);
  std::vector<float> noise = download(inverse_diagonal);
  std::minstd_rand random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): runs must repeat.
  for (float& entry : noise) {
    entry = std::sqrt(entry) * (static_cast<float>(random() % 2048) - 1023.5F) / 1024;
  }
  const Array<float> z("Lanczos::scaled", noise);
  Array<float> v("Lanczos::vector", noise.size());
  Array<float> previous("Lanczos::previous", noise.size());
  const Array<float> product("Lanczos::product", noise.size());
  // The first product also brings the noise into the space that the constraints leave free.
  matrix(z, v);
  double size = space.residual_norm(v);
  if (size == 0) return 1;
  std::vector<double> diagonal;
  std::vector<double> squares_beside;
  do {
    scale(1 / size, v, v);
    multiply_add(1, inverse_diagonal, v, 0, v, z);
    matrix(z, product);
    diagonal.push_back(space.dot(z, product));
    combine(1, product, -size, previous, previous);
    add(-diagonal.back(), v, previous);
    std::swap(v, previous);
    size = space.residual_norm(v);
    squares_beside.push_back(size * size);
    // A vector that has all but vanished is rounding error: the eigenvalues are found already.
  } while (length(diagonal) < lanczos_steps && size > 1e-3 * diagonal.front());
  return eigenvalue_margin * largest_tridiagonal_eigenvalue(diagonal, squares_beside);
}

std::vector<double> reciprocals(std::vector<double> values) {
  for (double& value : values) value = 1 / value;
  return values;
}

}  // namespace

Chebyshev::Chebyshev(LinearMap matrix, const std::vector<double>& diagonal, int degree,
                     double condition)
    : matrix_(std::move(matrix)),
      inverse_diagonal_("Chebyshev::inverse_diagonal", reciprocals(diagonal)),
      degree_(degree),
      upper_bound_(largest_eigenvalue(matrix_, inverse_diagonal_)),
      centre_(upper_bound_ * (1 + 1 / condition) / 2),
      radius_(upper_bound_ - centre_),
      product_("Chebyshev::product", inverse_diagonal_.size()),
      step_("Chebyshev::step", inverse_diagonal_.size()) {}

// The three-term recurrence of Saad, Iterative Methods for Sparse Linear Systems, Algorithm 12.1.
void Chebyshev::iterate(Input<float> b, Span<float> x, bool from_zero) const {
  if (!from_zero) matrix_(x, product_);
  chebyshev_update(0, 1 / centre_, inverse_diagonal_, b, product_.first(from_zero ? 0 : x.size()),
                   step_, x);
  double rho = radius_ / centre_;
  for (int k = 1; k < degree_; ++k) {
    const double next = 1 / (2 * centre_ / radius_ - rho);
    matrix_(x, product_);
    chebyshev_update(next * rho, 2 * next / radius_, inverse_diagonal_, b, product_, step_, x);
    rho = next;
  }
}

Span<float> Chebyshev::residual(Input<float> b, Input<float> x) const {
  matrix_(x, product_);
  combine(1, b, -1, product_, product_);
  return product_;
}

}  // namespace thetafsi
