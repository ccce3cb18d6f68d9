// The three-element Windkessel, and the plain resistance that is left of it without a capacitor.

#include "boundary/circuit.hpp"
#include "boundary/types/boundary_types.hpp"
#include "boundary/types/type_keys.hpp"

namespace thetafsi {
namespace {

constexpr const char* proximal_key = "proximal_resistance";
constexpr const char* capacitance_key = "capacitance";
constexpr const char* distal_key = "distal_resistance";
constexpr const char* resistance_key = "resistance";

/// p = p_c + R_p Q, and C p_c' = Q - (p_c - p_d) / R_d.
class Windkessel final : public Circuit {
 public:
  Windkessel(const BoundarySpec& boundary, double proximal)
      : proximal_(proximal),
        capacitance_(boundary.number(capacitance_key)),
        distal_(boundary.number(distal_key)),
        initial_pressure_(boundary.number(initial_pressure_name)),
        distal_pressure_(boundary.value.components.front()) {}

  [[nodiscard]] State initial_state() const override { return {initial_pressure_}; }
  [[nodiscard]] std::vector<double> capacitances() const override { return {capacitance_}; }

  [[nodiscard]] double resistance(double delta) const override {
    return proximal_ + leak(delta) * distal_;
  }

  [[nodiscard]] double pressure_without_flow(const Step& step, const State& start) const override {
    const double share = leak(step.delta());
    return (1 - share) * start.front() + share * distal_pressure_.at(step.middle());
  }

  [[nodiscard]] State midstep_state(const Step& step, const State& start,
                                    double flow) const override {
    return {pressure_without_flow(step, start) + resistance(step.delta()) * flow -
            proximal_ * flow};
  }

 private:
  /// The share of the distal pressure in the capacitor's after a step without flow.
  [[nodiscard]] double leak(double delta) const { return delta / (delta + distal_ * capacitance_); }

  double proximal_;
  double capacitance_;
  double distal_;
  double initial_pressure_;
  Value distal_pressure_;
};

}  // namespace

BoundaryType windkessel_boundary() {
  BoundaryType type("windkessel", Restraint::none);
  type.side = Side::fluid;
  type.keys = [] {
    return BoundaryKeys{constant_key(proximal_key, not_negative),
                        constant_key(capacitance_key, positive),
                        constant_key(distal_key, positive),
                        distal_pressure_key(),
                        initial_pressure_key(),
                        backflow_key()};
  };
  type.make_circuit = [](const BoundarySpec& boundary) -> std::unique_ptr<Circuit> {
    return std::make_unique<Windkessel>(boundary, boundary.number(proximal_key));
  };
  return type;
}

BoundaryType resistance_boundary() {
  BoundaryType type("resistance", Restraint::none);
  type.side = Side::fluid;
  type.keys = [] {
    return BoundaryKeys{constant_key(resistance_key, not_negative), distal_pressure_key(),
                        backflow_key()};
  };
  type.make_circuit = [](const BoundarySpec& boundary) -> std::unique_ptr<Circuit> {
    return std::make_unique<Windkessel>(boundary, boundary.number(resistance_key));
  };
  return type;
}

}  // namespace thetafsi
