// [heartbeat]. When to stop may change when a run resumes; what to aim at may not.

#include "schema/tables.hpp"

namespace thetafsi {
namespace {

constexpr int most_beats = 10'000;

void read_beat_period(KeyReader& table, HeartbeatSpec& heartbeat) {
  if (heartbeat.period == 0 && !table.has("period")) {
    throw table.error("period",
                      "this key is required, since no inflow has a table with a period: the length "
                      "of one beat");
  }
  heartbeat.period = table.number("period", positive, heartbeat.period);
}

void read_wanted_pressures(KeyReader& table, HeartbeatSpec& heartbeat) {
  if (!table.has("systolic") && !table.has("diastolic")) return;
  heartbeat.systolic = table.number("systolic", {});
  heartbeat.diastolic = table.number("diastolic", {});
  if (*heartbeat.systolic > *heartbeat.diastolic) return;
  throw table.error("systolic",
                    fmt::format("must exceed heartbeat.diastolic, {:g}", *heartbeat.diastolic));
}

std::string wanted_pressures_text(const HeartbeatSpec& heartbeat, double /*t*/) {
  if (!heartbeat.systolic) return "";
  return fmt::format("{} over {}", *heartbeat.systolic, *heartbeat.diastolic);
}

void require_whole_periods(double period, const BoundarySpec& boundary,
                           const HeartbeatSpec& heartbeat) {
  if (period == 0) return;
  const double repeats = heartbeat.period / period;
  if (std::abs(repeats - std::round(repeats)) <= 1e-6 * repeats) return;
  throw input_error(
      "{}: this boundary repeats every {:g}, so beats of {:g} would never be alike; make "
      "heartbeat.period a multiple of that",
      boundary.faces.on.origin, period, heartbeat.period);
}

}  // namespace

Keys<HeartbeatSpec> heartbeat_keys() {
  return {{{"period"}, read_beat_period, declare::text_of_member(&HeartbeatSpec::period)},
          {{"systolic", "diastolic"}, read_wanted_pressures, wanted_pressures_text},
          declare::number("tolerance", &HeartbeatSpec::tolerance, Range::closed(1e-8, 0.5),
                          Need::optional)
              .unrecorded(),
          declare::integer("max_beats", &HeartbeatSpec::max_beats, 1, most_beats).unrecorded()};
}

double inflow_period(KeyReader root) {
  double period = 0;
  for (int k = 0; k < root.count_tables("boundary"); ++k) {
    KeyReader boundary = root.table_at("boundary", k);
    period = std::max(period, boundary.number("period", positive, 0.0));
    if (auto table = boundary.inline_table("value"))
      period = std::max(period, table->number("period", positive, 0.0));
  }
  return period;
}

void check_heartbeat(const CaseSpec& spec) {
  const HeartbeatSpec& heartbeat = *spec.heartbeat;
  bool has_tuned_outlet = false;
  for (const BoundarySpec& boundary : spec.boundaries) {
    has_tuned_outlet = has_tuned_outlet || boundary.is_tuned;
    VectorValue values = boundary.value.components;
    for (const auto& signal : boundary.signals) values.push_back(signal.second);
    for (const Value& value : values) {
      if (value.table() != nullptr)
        require_whole_periods(value.table()->period, boundary, heartbeat);
    }
  }
  if (heartbeat.systolic && !has_tuned_outlet) {
    throw input_error(
        "{}: no outlet can be tuned to `systolic` and `diastolic`; remove them, or give an outlet "
        "type = \"windkessel\" without resistances and capacitance",
        heartbeat.origin);
  }
}

}  // namespace thetafsi
