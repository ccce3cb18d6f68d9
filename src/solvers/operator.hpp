#pragma once

#include "linalg/space.hpp"

namespace thetafsi {

/// The function F of a system F(x) = b, whose residual is b - F(x). Its values, and the corrections
/// of x, lie in the directions that the constraints leave free.
class Operator {
 public:
  Operator() = default;
  Operator(const Operator&) = delete;
  Operator& operator=(const Operator&) = delete;
  virtual ~Operator() = default;

  [[nodiscard]] virtual const Space& space() const = 0;
  [[nodiscard]] virtual bool is_linear() const = 0;

  /// y = F(x).
  virtual void evaluate(Input<double> x, Span<double> y) const = 0;
  /// y = F(x), and x becomes the point of linearisation. Both come from one pass over the cells.
  virtual void linearize(Input<double> x, Span<double> y) = 0;
  /// y = F'(x) v at that point. Corrections need no more than single precision.
  virtual void apply_jacobian(Input<float> v, Span<float> y) const = 0;

  /// For F with a penalty on a constraint: adds what F at the last linearisation would gain if the
  /// penalty's force were the one that the step there foresaw. That leaves the residual of a mixed
  /// form, by which the step is better judged.
  virtual void add_foresight(Span<double> /*y*/) const {}

  /// Removes from x the rounding error by which a correction broke the constraints.
  virtual void restore_constraints(Span<double> x) const = 0;

  /// For estimates of rounding error. The first is the norm of a state that x only changes, such as
  /// a displacement. The second is about the norm of the Jacobian, once scaled by its diagonal.
  [[nodiscard]] virtual Deferred offset_norm() const { return 0; }
  [[nodiscard]] virtual double scaled_jacobian_norm() const { return 1; }
};

}  // namespace thetafsi
