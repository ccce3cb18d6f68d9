#include "boundary/types/type_keys.hpp"

namespace thetafsi {
namespace {

void require_signal(const KeyReader& table, const char* name, const Value& value) {
  if (value.varies_in_space())
    throw table.error(name, "holds for the whole boundary, so it may depend on t alone");
}

}  // namespace

BoundaryKey constant_key(const char* name, Range range, std::optional<double> fallback) {
  BoundaryKey key(
      {name},
      [=](KeyReader& table, BoundarySpec& boundary) {
        boundary.numbers[name] = table.number(name, range, fallback);
      },
      [=](const BoundarySpec& boundary, double /*t*/) {
        return fmt::format("{}", boundary.number(name, fallback.value_or(0)));
      });
  key.is_recorded_at_default = !fallback;
  return key;
}

BoundaryKey vector_value_key() {
  return declare::vector("value", &BoundarySpec::value, Need::required);
}

BoundaryKey scalar_value_key(const char* name, std::optional<double> fallback) {
  const auto read = [=](KeyReader& table, BoundarySpec& boundary) {
    const bool is_flow_rate = boundary.restraint() == Restraint::flow_rate;
    boundary.value = {{is_flow_rate ? table.flow_rate(name) : table.value(name, fallback)},
                      table.origin(name)};
  };
  BoundaryKey key({name}, read, vector_value_key().text);
  key.is_recorded_at_default = fallback != 0.0;
  return key;
}

BoundaryKey signal_key(const char* name, std::optional<double> fallback) {
  return scalar_value_key(name, fallback).checked_by([=](KeyReader& table, BoundarySpec& boundary) {
    require_signal(table, name, boundary.value.components.front());
  });
}

BoundaryKey further_signal_key(const char* name) {
  const auto read = [=](KeyReader& table, BoundarySpec& boundary) {
    require_signal(table, name, boundary.signals[name] = table.value(name));
    before_the_run([&] { return boundary.signals[name].at(0); });
  };
  const auto text = [=](const BoundarySpec& boundary, double t) {
    return text_of(VectorSpec{{boundary.signals.at(name)}, ""}, t);
  };
  return BoundaryKey({name}, read, text).recorded_at_default();
}

BoundaryKey distal_pressure_key() {
  return signal_key("distal_pressure", 0.0).recorded_at_default();
}

BoundaryKey initial_pressure_key() {
  BoundaryKey key = constant_key(initial_pressure_name, {}, 0.0).recorded_at_default();
  key.read = [](KeyReader& table, BoundarySpec& boundary) {
    const double usual = table.spec().solid.imaged_pressure.value_or(0);
    boundary.starts_periodic = table.spec().heartbeat && !table.has(initial_pressure_name);
    boundary.numbers[initial_pressure_name] =
        boundary.starts_periodic ? usual : table.number(initial_pressure_name, {}, usual);
  };
  return key;
}

BoundaryKey backflow_key() {
  BoundaryKey key =
      declare::number("backflow", &BoundarySpec::backflow, not_negative, Need::optional);
  key.read = [name = key.names.front(), read = key.read](KeyReader& table, BoundarySpec& boundary) {
    const FluidSpec& fluid = table.spec().fluid;
    const bool is_of_fluid = fluid.present && boundary.faces.side != Side::solid;
    if (table.has(name) && !is_of_fluid)
      throw table.error(name, "only a boundary of the fluid takes this");
    if (table.has(name) || (is_of_fluid && fluid.convects())) read(table, boundary);
  };
  return key;
}

}  // namespace thetafsi
