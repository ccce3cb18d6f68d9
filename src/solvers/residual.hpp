#pragma once

#include "solvers/operator.hpp"

namespace thetafsi {

/// The residual b - F(x) of a solver's unknowns, and the rounding error that it cannot get below.
class Residual {
 public:
  /// `name` stands in error messages.
  Residual(std::string name, Operator& system, Span<double> x);

  /// After x or F changed from outside.
  void invalidate() { is_current_ = false; }
  /// Linearises if it was invalidated.
  void set_right_side(Input<double> b);

  /// Computes F(x) anew, and linearises there. If it is not finite, the norm is infinite.
  void linearize();
  /// Throws a solve error in that case.
  void require_finite() const;
  /// The same, and it returns how far the new F(x) is from the one that was followed.
  double linearize_and_compare(Span<double> work);
  /// Takes F as linear, without computing it anew: x has changed by the residual's norm times a
  /// correction of so many Krylov iterations, and F(x) by as much times `image`.
  void follow(Input<float> correction, Input<float> image, int iterations);

  /// Since the last linearisation, bounds on the change of x and on the rounding error of following
  /// it.
  [[nodiscard]] double distance() const { return distance_; }
  [[nodiscard]] double drift() const { return drift_; }

  /// The right side that would leave only this share of the residual.
  void right_side_for(double share, Span<double> b) const;
  [[nodiscard]] Input<double> right_side() const { return b_; }

  /// The residual over its norm.
  void normalized(Span<float> r) const;
  /// The same at a linearisation, with Operator::add_foresight. Returns that residual's norm.
  double normalized_with_foresight(Span<double> work, Span<float> r) const;

  [[nodiscard]] double norm() const { return norm_; }
  [[nodiscard]] double right_side_norm() const { return right_side_norm_; }
  [[nodiscard]] double rounding_error() const;
  /// The target, or the rounding error if that is larger. But that is an estimate from above, so
  /// the first correction of a solve tries to gain something anyway. Otherwise a side would not
  /// answer small changes of its data at all, and the coupling would stall.
  [[nodiscard]] double reachable(double target, bool is_first) const;
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  void evaluate();
  /// This waits for the device, so all else that is needed of it should be asked for first.
  void measure();

  std::string name_;
  Operator& system_;
  Input<double> x_;
  Input<double> b_;
  /// F(x).
  Array<double> value_;
  bool is_current_ = false;
  double norm_ = 0;
  Deferred right_side_norm_;
  /// A bound on that of x, exact when F(x) has just been computed.
  Deferred solution_norm_;
  double distance_ = 0;
  double drift_ = 0;
};

}  // namespace thetafsi
