#pragma once

#include <memory>

#include "solvers/krylov.hpp"
#include "solvers/preconditioner.hpp"
#include "solvers/residual.hpp"
#include "solvers/response_history.hpp"

namespace thetafsi {

/// Whether a solve starts from the best combination of the last solves' corrections.
enum class WarmStart { off, on };

/// How a solver finds its corrections.
struct KrylovSettings {
  std::unique_ptr<KrylovMethod> method;
  /// It must outlive the solver, and may be replaced between solves.
  const Preconditioner& preconditioner;
  int max_iterations;
  WarmStart warm_start;
};

/// Solves F' z = r / |r| roughly, in single precision, for the residual r.
class Corrector {
 public:
  /// Aiming a little lower saves a restart when the true residual ends just above the estimate.
  static constexpr double aim = 0.95;

  Corrector(const Operator& system, KrylovSettings settings);

  /// See Preconditioner.
  void look_ahead() const;
  /// Starts the count of iterations anew. Only the first correction after this has a warm start.
  void begin_solve();
  /// Throws a solve error if the iterations have run out.
  void require_iterations(const Residual& residual, double target) const;
  /// Leaves a share `reduction` of the residual. Returns the iterations of this call.
  int correct(const Residual& residual, double reduction);

  /// z, and F' z.
  [[nodiscard]] Input<float> correction() const { return correction_; }
  [[nodiscard]] Input<float> image() const { return image_; }
  [[nodiscard]] int iterations() const { return iterations_; }
  /// Whether the last call reached its reduction, by the Krylov method's own measure.
  [[nodiscard]] bool has_converged() const { return has_converged_; }

  /// The preconditioner's estimate of the correction for a residual, over that for the last one
  /// that was corrected, which had the norm `last_norm`.
  [[nodiscard]] double growth_of_correction(const Residual& residual, double last_norm,
                                            Span<double> work);
  [[nodiscard]] bool is_nearly_exact() const { return settings_.preconditioner.is_nearly_exact; }

  void forget();
  void serialize(Archive& archive, const std::string& name);

 private:
  const Operator& system_;
  KrylovSettings settings_;
  Array<float> r_;
  Array<float> correction_;
  Array<float> image_;
  /// Only for `growth_of_correction`.
  Array<float> estimate_;
  std::optional<ResponseHistory> history_;
  int iterations_ = 0;
  bool has_converged_ = false;
  bool is_first_ = true;
};

}  // namespace thetafsi
