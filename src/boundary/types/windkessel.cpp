// The three-element Windkessel, and the plain resistance that is left of it without a capacitor.

#include "boundary/types/windkessel.hpp"

#include "boundary/circuit.hpp"
#include "boundary/types/boundary_types.hpp"
#include "boundary/types/type_keys.hpp"

namespace thetafsi {
namespace {

constexpr const char* resistance_key = "resistance";
constexpr const char* share_key = "flow_share";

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

bool has_windkessel_constants(const KeyReader& table) {
  return table.has(proximal_key) || table.has(capacitance_key) || table.has(distal_key);
}

void read_tuned(KeyReader& table, BoundarySpec& outlet) {
  const bool has_pressures = table.spec().heartbeat && table.spec().heartbeat->systolic;
  const bool is_bare = !has_windkessel_constants(table);
  if (is_bare && !has_pressures) {
    throw table.error(proximal_key,
                      "this key is required, unless [heartbeat] has the systolic and diastolic "
                      "pressures to tune the outlet to");
  }
  if (is_bare || table.has(tuned_key))
    outlet.is_tuned = table.flag(tuned_key, true) && has_pressures;
}

void read_flow_share(KeyReader& table, BoundarySpec& outlet) {
  if (!table.has(share_key)) return;
  if (!outlet.is_tuned && !table.has(tuned_key)) {
    throw table.error(share_key,
                      "only a tuned outlet takes this; remove it, or the outlet's resistances and "
                      "capacitance");
  }
  outlet.flow_share = table.number(share_key, positive);
  if (*outlet.flow_share > 1) throw table.error(share_key, "must be at most 1; write 0.3 for 30%");
}

/// Those of a tuned outlet are only where the tuning starts, so a checkpoint does not record them.
BoundaryKey tunable_key(const char* name, Range range) {
  const BoundaryKey given = constant_key(name, range);
  const auto read = [given](KeyReader& table, BoundarySpec& outlet) {
    if (!outlet.is_tuned || has_windkessel_constants(table)) given.read(table, outlet);
  };
  const auto text = [given](const BoundarySpec& outlet, double t) {
    return outlet.is_tuned ? "tuned" : given.text(outlet, t);
  };
  return BoundaryKey({name}, read, text).recorded_at_default();
}

std::string flow_share_text(const BoundarySpec& outlet, double /*t*/) {
  return outlet.flow_share ? fmt::format("{}", *outlet.flow_share) : "";
}

}  // namespace

BoundaryType windkessel_boundary() {
  BoundaryType type("windkessel", Restraint::none);
  type.side = Side::fluid;
  type.keys = [] {
    return BoundaryKeys{{{tuned_key}, read_tuned, nullptr},
                        tunable_key(proximal_key, not_negative),
                        tunable_key(capacitance_key, positive),
                        tunable_key(distal_key, positive),
                        {{share_key}, read_flow_share, flow_share_text},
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
