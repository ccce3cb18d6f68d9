#pragma once

#include <optional>

#include "physics/midstep_series.hpp"
#include "physics/sub_problem.hpp"

namespace thetafsi {

/// Stokes flow with P2 velocity and P1 pressure.
class Fluid final : public SubProblem {
 public:
  Fluid(const Problem& problem, double robin);

  void extrapolate_guess(const Step& step) override;

  /// At the end of the last step, by vertex.
  [[nodiscard]] Input<double> pressure() const { return pressure_; }

  /// Whether the initial velocity has the divergence that the problem asks for.
  [[nodiscard]] bool starts_with_right_divergence() const;

 private:
  [[nodiscard]] Form form_for(double delta) const override;
  [[nodiscard]] Approximation approximate(const Form& form) const override;
  void add_own_terms(const Step& step) override;
  double finish_own_fields(const Step& step) override;

  std::optional<Load> divergence_;
  MidstepSeries pressures_;
  Array<double> pressure_;
};

}  // namespace thetafsi
