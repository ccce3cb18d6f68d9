#pragma once

#include "physics/problem.hpp"
#include "physics/sampled_value.hpp"
#include "physics/step.hpp"

namespace thetafsi {

/// A velocity or displacement boundary, as the velocity at t^{n+theta} of its nodes.
///
/// The values are chosen so that the extrapolation lands on the data at t^{n+1}. Sampling the data
/// at t^{n+theta} would leave an error that alternates from step to step and is never damped.
class PrescribedMotion {
 public:
  PrescribedMotion(const Problem& problem, Side side, int boundary);

  void begin_step(const Step& step);
  void impose(Span<double> velocity) const;

  /// The power of the nodal forces at these nodes.
  [[nodiscard]] double power(Input<double> forces) const;

 private:
  int dim_;
  bool is_displacement_;
  Array<int> nodes_;
  SampledValue value_;
  Array<double> reached_;
  Array<double> velocity_;
  Array<double> work_;
};

}  // namespace thetafsi
