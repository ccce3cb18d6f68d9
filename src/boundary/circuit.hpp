#pragma once

#include <vector>

#include "core/step.hpp"

namespace thetafsi {

/// A lumped model of the vessels behind an outlet. Over a backward Euler step, the pressure at the
/// outlet is p0 + R Q for the flow Q through it.
class Circuit {
 public:
  /// The pressure of each capacitor.
  using State = std::vector<double>;

  Circuit() = default;
  Circuit(const Circuit&) = delete;
  Circuit& operator=(const Circuit&) = delete;
  virtual ~Circuit() = default;

  [[nodiscard]] virtual State initial_state() const = 0;
  [[nodiscard]] virtual std::vector<double> capacitances() const = 0;

  /// R, for a step of length delta.
  [[nodiscard]] virtual double resistance(double delta) const = 0;
  /// p0 and the state at t^{n+theta}, from the state at the step's start.
  [[nodiscard]] virtual double pressure_without_flow(const Step& step,
                                                     const State& start) const = 0;
  [[nodiscard]] virtual State midstep_state(const Step& step, const State& start,
                                            double flow) const = 0;
};

}  // namespace thetafsi
