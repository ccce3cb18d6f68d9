#include "boundary/types/type_keys.hpp"

namespace thetafsi {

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
    if (boundary.value.components.front().varies_in_space())
      throw table.error(name, "holds for the whole boundary, so it may depend on t alone");
  });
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
