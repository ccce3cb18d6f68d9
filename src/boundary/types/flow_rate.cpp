// An inlet with a given flow rate. InletProfile turns that into velocities.

#include "boundary/types/boundary_types.hpp"
#include "boundary/types/type_keys.hpp"

namespace thetafsi {
namespace {

BoundaryKey period_key() {
  static constexpr const char* name = "period";
  const auto read = [](KeyReader& table, BoundarySpec& inlet) {
    if (inlet.profile != Profile::womersley) {
      if (table.has(name)) throw table.error(name, "only the Womersley profile takes one");
      return;
    }
    const Waveform* waveform = inlet.value.components.front().table();
    std::optional<double> of_table;
    if (table.spec().heartbeat) of_table = table.spec().heartbeat->period;
    if (waveform != nullptr && waveform->period > 0) of_table = waveform->period;
    if (!of_table && !table.has(name))
      throw table.error(name, "this key is required: the length of one beat");
    inlet.period = table.number(name, positive, of_table);
  };
  return {{name}, read, declare::text_of_member(&BoundarySpec::period)};
}

}  // namespace

BoundaryType flow_rate_boundary() {
  BoundaryType type("flow_rate", Restraint::flow_rate);
  type.side = Side::fluid;
  type.keys = [] {
    return BoundaryKeys{
        signal_key("value"),
        declare::choice("profile", &BoundarySpec::profile, profile_names).recorded_at_default(),
        period_key().recorded_at_default()};
  };
  return type;
}

}  // namespace thetafsi
