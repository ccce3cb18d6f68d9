#pragma once

#include <array>

namespace thetafsi {

/// When a Krylov method looks at its residual on the GPU loop, for which the host must wait.
enum class Checks {
  always,
  /// Only once it may have converged. The device idles through any iteration too many, so the
  /// result is the same; but the preconditioner must not count how often it is applied.
  when_due,
};

/// Foresees, from the last few solves, how many iterations are sure to be needed.
class CheckPlan {
 public:
  explicit CheckPlan(Checks checks);

  /// To reduce a residual to this share of itself; at least 1.
  [[nodiscard]] int iterations_for(double reduction) const;
  /// A solve has reached that reduction in so many iterations.
  void learn(double reduction, int iterations);

 private:
  bool foresees_;
  /// Logarithms of the mean reduction in an iteration, or zero.
  std::array<double, 4> rates_{};
};

}  // namespace thetafsi
