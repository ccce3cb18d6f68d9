#pragma once

#include "field/moved_flux.hpp"
#include "linalg/archive.hpp"
#include "problem/sampled_value.hpp"

namespace thetafsi {

/// A velocity or displacement boundary, as the velocity at t^{n+theta} of its nodes.
///
/// The values are chosen so that the extrapolation lands on the data at t^{n+1}. Sampling the data
/// at t^{n+theta} would leave an error that alternates from step to step and is never damped.
class PrescribedMotion {
 public:
  PrescribedMotion(const Discretization& site, int boundary);

  void begin_step(const Step& step);
  void impose(Span<double> velocity) const;
  void finish_step() { std::swap(aim_, reached_); }
  void serialize(Archive& archive, const std::string& side);

  /// Gives an inlet that has moved its flow rate again, also in the velocity.
  void follow_mesh(Span<double> velocity);

  /// The power of the nodal forces at these nodes. Both are shares.
  [[nodiscard]] Deferred power(Input<double> forces) const;

 private:
  int dim_;
  int boundary_;
  bool is_displacement_;
  Array<int> nodes_;
  /// Either the user's value, or an inlet's profile with its shapes.
  std::optional<SampledValue> value_;
  const InletProfile* profile_ = nullptr;
  std::vector<Array<double>> shapes_;
  /// Into such an inlet, at t^{n+theta}.
  double flow_rate_ = 0;
  std::optional<MovedFlux> flux_;
  /// The data at the start of the step, and at its end.
  Array<double> reached_;
  Array<double> aim_;
  Array<double> velocity_;
  Array<double> work_;
  Array<double> numbers_;
  /// Of the vectors above.
  Sharing sharing_;
};

}  // namespace thetafsi
