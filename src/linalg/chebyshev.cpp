#include "linalg/chebyshev.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <utility>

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
double largest_eigenvalue(const LinearMap& matrix, Input<float> inverse_diagonal,
                          const Sharing& sharing) {
  const Space space(inverse_diagonal, sharing);
  std::vector<float> noise = download(inverse_diagonal);
  // An entry gets the same number on any rank.
  std::vector<std::int16_t> numbers(sharing.is_split() ? sharing.total() : length(noise));
  std::minstd_rand random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): runs must repeat.
  for (std::int16_t& number : numbers) number = static_cast<std::int16_t>(random() % 2048);
  for (int k = 0; k < length(noise); ++k)
    noise[k] = std::sqrt(noise[k]) * (static_cast<float>(numbers[sharing.id(k)]) - 1023.5F) / 1024;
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
                     double condition, const Sharing& sharing)
    : matrix_(std::move(matrix)),
      inverse_diagonal_("Chebyshev::inverse_diagonal", reciprocals(diagonal)),
      degree_(degree),
      upper_bound_(largest_eigenvalue(matrix_, inverse_diagonal_, sharing)),
      centre_(upper_bound_ * (1 + 1 / condition) / 2),
      radius_(upper_bound_ - centre_),
      product_("Chebyshev::product", inverse_diagonal_.size()),
      other_("Chebyshev::other", inverse_diagonal_.size()) {}

// The three-term recurrence of Saad, Iterative Methods for Sparse Linear Systems, Algorithm 12.1.
// Each iterate replaces the one before the last, and the final one is x.
void Chebyshev::iterate(Input<float> b, Span<float> x, bool from_zero) const {
  Input<float> before;
  Input<float> current = from_zero ? Input<float>() : x;
  Relaxation step{0, 1 / centre_, inverse_diagonal_, b};
  double rho = radius_ / centre_;
  for (int k = 1; k <= degree_; ++k) {
    const bool goes_to_x = k == degree_ || (from_zero ? degree_ - k : k) % 2 == 0;
    const Span<float> next = goes_to_x ? x : Span<float>(other_);
    if (k > 1 || !from_zero) matrix_(current, product_);
    relax(step, product_, current, before, next);
    before = std::exchange(current, next);
    const double next_rho = 1 / (2 * centre_ / radius_ - rho);
    step.keep = next_rho * rho;
    step.gain = 2 * next_rho / radius_;
    rho = next_rho;
  }
}

Span<float> Chebyshev::residual(Input<float> b, Input<float> x) const {
  matrix_(x, product_);
  combine(1, b, -1, product_, product_);
  return product_;
}

}  // namespace thetafsi
