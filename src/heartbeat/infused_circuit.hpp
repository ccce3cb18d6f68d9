#pragma once

#include <memory>

#include "boundary/circuit.hpp"
#include "core/point.hpp"

namespace thetafsi {

/// A circuit whose first capacitor is given a volume, in a smooth pulse of flow. The midpoint rule
/// would answer a jump of its pressure by ringing.
class InfusedCircuit final : public Circuit {
 public:
  InfusedCircuit(std::unique_ptr<Circuit> circuit, double volume, double start, double duration)
      : circuit_(std::move(circuit)),
        rise_(volume / circuit_->capacitances().front()),
        start_(start),
        duration_(duration) {}

  [[nodiscard]] State initial_state() const override { return circuit_->initial_state(); }
  [[nodiscard]] std::vector<double> capacitances() const override {
    return circuit_->capacitances();
  }
  [[nodiscard]] double resistance(double delta) const override {
    return circuit_->resistance(delta);
  }

  [[nodiscard]] double pressure_without_flow(const Step& step, const State& start) const override {
    return circuit_->pressure_without_flow(step, infused(step, start));
  }

  [[nodiscard]] State midstep_state(const Step& step, const State& start,
                                    double flow) const override {
    return circuit_->midstep_state(step, infused(step, start), flow);
  }

 private:
  [[nodiscard]] double share_by(double t) const {
    const double progress = std::clamp((t - start_) / duration_, 0.0, 1.0);
    return progress - std::sin(2 * pi * progress) / (2 * pi);
  }

  /// To a backward Euler step, a flow into a capacitor is the same as a higher pressure at its
  /// start.
  [[nodiscard]] State infused(const Step& step, State start) const {
    start.front() += step.theta * rise_ * (share_by(step.end) - share_by(step.start));
    return start;
  }

  std::unique_ptr<Circuit> circuit_;
  double rise_;
  double start_;
  double duration_;
};

}  // namespace thetafsi
