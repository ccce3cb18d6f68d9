#pragma once

#include <memory>
#include <optional>
#include <string>

#include "linalg/krylov.hpp"
#include "linalg/response_history.hpp"

namespace thetafsi {

/// Solves A x = b to double precision by iterative refinement: the residual is computed in double,
/// and each correction by a Krylov method in single precision.
///
/// The product A x follows the corrections by the Krylov method's own recurrence. A bound on the
/// rounding error of that counts as residual, and where it matters the product is computed anew.
/// For a nonlinear system it always is, so its last product in double is that of the solution.
class LinearSolver {
 public:
  /// `name` stands in error messages. `x` holds the guess, and then the solution. With
  /// `remembers`, each solve starts from the best combination of the last solves' corrections.
  LinearSolver(std::string name, const LinearSystem& system, Span<double> x,
               std::unique_ptr<KrylovMethod> method, int max_iterations, bool remembers);

  /// To be called after x, and perhaps the matrix, changed from outside.
  void restart(bool matrix_changed);

  /// Takes up a right side, projected on the constraints, and returns the norm of the residual.
  double begin(Input<double> b);

  /// Brings the residual down to `target`, or to rounding error if that is larger. Returns the
  /// number of iterations; throws a solve error if they run out or the residual is not finite.
  int reduce(double target);

  /// Whether the residual is at most `target`, or rounding error.
  [[nodiscard]] bool is_within(double target) const { return residual() <= target || at_rounding_; }
  /// With the rounding error of the recurrences.
  [[nodiscard]] double residual() const { return residual_ + drift_; }
  [[nodiscard]] double right_side_norm() const { return right_side_norm_; }

  /// What it remembers of earlier solves.
  void serialize(Archive& archive) {
    if (history_) history_->serialize(archive, "memory." + name_);
  }

 private:
  void update_product();
  void measure_residual();
  /// Leaves a correction for the normalised residual, and its product. Returns the iterations.
  int find_correction(double reduction, int most_iterations, bool with_history);
  void apply_linear_correction(int iterations);
  void apply_newton_step();
  [[nodiscard]] double rounding_error() const;

  std::string name_;
  const LinearSystem& system_;
  Span<double> x_;
  Input<double> b_;
  std::unique_ptr<KrylovMethod> method_;
  int max_iterations_;
  Array<double> product_;
  Array<float> r_;
  Array<float> correction_;
  Array<float> correction_product_;
  std::optional<ResponseHistory> history_;
  bool product_is_current_ = false;
  bool at_rounding_ = false;
  double residual_ = 0;
  /// How far `product_` may be from A x.
  double drift_ = 0;
  double right_side_norm_ = 0;
  /// A bound on that of x, exact when its product has just been computed.
  double solution_norm_ = 0;
};

}  // namespace thetafsi
