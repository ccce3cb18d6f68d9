#include "solvers/krylov.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/algebra/columns.hpp"
#include "kernels/algebra/vector.hpp"

namespace thetafsi {
namespace {

/// One Gram-Schmidt pass loses orthogonality as the square of the reduction reached. Single
/// precision bears that down to this reduction.
constexpr double single_pass_reduction = 1e-2;

/// The least-squares problem of GMRES, kept triangular by Givens rotations.
class HessenbergProblem {
 public:
  explicit HessenbergProblem(double residual) : right_side_{residual} {}

  void add_column(std::vector<double> column) {
    const std::size_t last = columns_.size();
    for (std::size_t k = 0; k < last; ++k) rotations_[k].apply(column[k], column[k + 1]);
    const double radius = std::hypot(column[last], column[last + 1]);
    rotations_.push_back({column[last] / radius, column[last + 1] / radius});
    rotations_.back().apply(column[last], column[last + 1]);
    right_side_.push_back(0);
    rotations_.back().apply(right_side_[last], right_side_[last + 1]);
    columns_.push_back(std::move(column));
  }

  [[nodiscard]] double residual() const { return std::abs(right_side_.back()); }

  [[nodiscard]] std::vector<double> solution() const {
    std::vector<double> y = right_side_;
    for (int j = length(columns_) - 1; j >= 0; --j) {
      y[j] /= columns_[j][j];
      for (int i = 0; i < j; ++i) y[i] -= columns_[j][i] * y[j];
    }
    return y;
  }

  /// The residual of that solution, in the basis.
  [[nodiscard]] std::vector<double> residual_coordinates() const {
    std::vector<double> y(right_side_.size());
    y.back() = right_side_.back();
    for (int k = length(rotations_) - 1; k >= 0; --k) {
      Rotation{rotations_[k].cosine, -rotations_[k].sine}.apply(y[k], y[k + 1]);
    }
    return y;
  }

 private:
  struct Rotation {
    double cosine;
    double sine;
    void apply(double& a, double& b) const {
      const double first = cosine * a + sine * b;
      b = cosine * b - sine * a;
      a = first;
    }
  };

  std::vector<std::vector<double>> columns_;
  std::vector<Rotation> rotations_;
  std::vector<double> right_side_;
};

}  // namespace

ConjugateGradients::ConjugateGradients(int size)
    : direction_("ConjugateGradients::direction", size), work_("ConjugateGradients::work", size) {}

int ConjugateGradients::correct(const Operator& system, const LinearMap& precondition,
                                Span<float> r, Span<float> z, double target, int max_iterations) {
  const Space& space = system.space();
  if (space.residual_norm(r) <= target) return 0;
  precondition(r, direction_);
  double energy = space.dot(r, direction_);
  for (int iteration = 1;; ++iteration) {
    system.apply_jacobian(direction_, work_);
    const double step = energy / space.dot(direction_, work_);
    const double residual = space.descend(step, direction_, work_, z, r);
    if (!(residual > target) || iteration >= max_iterations) return iteration;
    precondition(r, work_);
    const double previous = energy;
    energy = space.dot(r, work_);
    combine(1, work_, energy / previous, direction_, direction_);
  }
}

FlexibleGmres::FlexibleGmres(int size, int basis_size)
    : basis_("FlexibleGmres::basis", size, basis_size + 1),
      directions_("FlexibleGmres::directions", size, basis_size) {}

std::vector<double> FlexibleGmres::orthonormalize(const Space& space, int count, bool twice) {
  const Span<float> vector = basis_[count];
  std::vector<double> coordinates(count + 1);
  std::vector<double> products(count + 1);
  for (bool first_pass = true;; first_pass = false) {
    // The vector's product with itself comes in the same batch, and Pythagoras gives what is left.
    space.residual_dots(basis_.first(count + 1), vector, products.data());
    double left = products[count];
    for (int j = 0; j < count; ++j) {
      coordinates[j] += products[j];
      left -= products[j] * products[j];
    }
    // If nearly all of the vector lay in the basis, what is left is mostly rounding error.
    const bool again = first_pass && (twice || left < 1e-4 * products[count]);
    coordinates[count] = std::sqrt(std::max(left, 0.0));
    const double factor = again || left <= 0 ? 1 : 1 / coordinates[count];
    for (double& product : products) product *= -factor;
    add_columns(basis_.first(count), products.data(), factor, vector);
    if (!again) return coordinates;
  }
}

int FlexibleGmres::correct(const Operator& system, const LinearMap& precondition, Span<float> r,
                           Span<float> z, double target, int max_iterations) {
  const double start = system.space().residual_norm(r);
  if (start <= target) return 0;
  scale(1 / start, r, basis_[0]);
  HessenbergProblem problem(start);
  const int most = std::min(max_iterations, directions_.capacity());
  int count = 0;
  while (count < most && problem.residual() > target) {
    precondition(basis_[count], directions_[count]);
    system.apply_jacobian(directions_[count], basis_[count + 1]);
    ++count;
    problem.add_column(
        orthonormalize(system.space(), count, problem.residual() < single_pass_reduction * start));
  }
  add_columns(directions_.first(count), problem.solution().data(), 1, z);
  add_columns(basis_.first(count + 1), problem.residual_coordinates().data(), 0, r);
  return count;
}

}  // namespace thetafsi
