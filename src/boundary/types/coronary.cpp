// The coronary outlet of Kim et al. (2010), whose distal capacitor the heart muscle squeezes.

#include "boundary/circuit.hpp"
#include "boundary/types/boundary_types.hpp"
#include "boundary/types/type_keys.hpp"

namespace thetafsi {
namespace {

constexpr const char* arterial_resistance_key = "arterial_resistance";
constexpr const char* microvascular_resistance_key = "microvascular_resistance";
constexpr const char* venous_resistance_key = "venous_resistance";
constexpr const char* arterial_capacitance_key = "arterial_capacitance";
constexpr const char* myocardial_capacitance_key = "myocardial_capacitance";
constexpr const char* myocardial_pressure_key = "myocardial_pressure";

/// A part of a circuit over one step: its pressure is `source` plus `resistance` times its inflow.
struct Branch {
  /// With a capacitor beside it, which starts at the pressure `held`.
  [[nodiscard]] Branch shunted(double capacitance, double held, double delta) const {
    const double leak = delta / (delta + resistance * capacitance);
    return {leak * source + (1 - leak) * held, leak * resistance};
  }
  [[nodiscard]] Branch behind(double series) const { return {source, resistance + series}; }
  [[nodiscard]] double pressure(double flow) const { return source + resistance * flow; }

  double source;
  double resistance;
};

/// p = p_1 + R_a Q,  C_a p_1' = Q - Q_m,  C_im (p_2 - p_im)' = Q_m - (p_2 - p_d) / R_v,  with
/// Q_m = (p_1 - p_2) / R_am. The state is p_1 and p_2 - p_im.
class Coronary final : public Circuit {
 public:
  explicit Coronary(const BoundarySpec& boundary)
      : arterial_resistance_(boundary.number(arterial_resistance_key)),
        microvascular_resistance_(boundary.number(microvascular_resistance_key)),
        venous_resistance_(boundary.number(venous_resistance_key)),
        arterial_capacitance_(boundary.number(arterial_capacitance_key)),
        myocardial_capacitance_(boundary.number(myocardial_capacitance_key)),
        initial_pressure_(boundary.number(initial_pressure_name)),
        distal_pressure_(boundary.value.components.front()),
        myocardial_pressure_(boundary.signals.at(myocardial_pressure_key)) {}

  [[nodiscard]] State initial_state() const override {
    return {initial_pressure_, initial_pressure_ - myocardial_pressure_.at(0)};
  }
  [[nodiscard]] std::vector<double> capacitances() const override {
    return {arterial_capacitance_, myocardial_capacitance_};
  }

  [[nodiscard]] double resistance(double delta) const override {
    return arterial_resistance_ + arteries(myocardium(0, 0, delta), 0, delta).resistance;
  }

  [[nodiscard]] double pressure_without_flow(const Step& step, const State& start) const override {
    return midstep_state(step, start, 0).front();
  }

  [[nodiscard]] State midstep_state(const Step& step, const State& start,
                                    double flow) const override {
    const double squeeze = myocardial_pressure_.at(step.middle());
    const Branch distal =
        myocardium(distal_pressure_.at(step.middle()), start[1] + squeeze, step.delta());
    const double arterial = arteries(distal, start[0], step.delta()).pressure(flow);
    const double onward =
        (arterial - distal.source) / (microvascular_resistance_ + distal.resistance);
    return {arterial, distal.pressure(onward) - squeeze};
  }

 private:
  [[nodiscard]] Branch myocardium(double venous, double held, double delta) const {
    return Branch{venous, venous_resistance_}.shunted(myocardial_capacitance_, held, delta);
  }
  [[nodiscard]] Branch arteries(const Branch& distal, double held, double delta) const {
    return distal.behind(microvascular_resistance_).shunted(arterial_capacitance_, held, delta);
  }

  double arterial_resistance_;
  double microvascular_resistance_;
  double venous_resistance_;
  double arterial_capacitance_;
  double myocardial_capacitance_;
  double initial_pressure_;
  Value distal_pressure_;
  Value myocardial_pressure_;
};

}  // namespace

BoundaryType coronary_boundary() {
  BoundaryType type("coronary", Restraint::none);
  type.side = Side::fluid;
  type.keys = [] {
    return BoundaryKeys{constant_key(arterial_resistance_key, not_negative),
                        constant_key(microvascular_resistance_key, positive),
                        constant_key(venous_resistance_key, positive),
                        constant_key(arterial_capacitance_key, positive),
                        constant_key(myocardial_capacitance_key, positive),
                        further_signal_key(myocardial_pressure_key),
                        distal_pressure_key(),
                        initial_pressure_key(),
                        backflow_key()};
  };
  type.make_circuit = [](const BoundarySpec& boundary) -> std::unique_ptr<Circuit> {
    return std::make_unique<Coronary>(boundary);
  };
  return type;
}

}  // namespace thetafsi
