#include "io/case/boundary_reader.hpp"

namespace thetafsi {
namespace {

using Keys = std::vector<std::string>;

constexpr int most_line_points = 100'000;
/// Escaped, a name must still fit a file name.
constexpr std::size_t longest_name = 80;

/// `implied` is the only side that suits the value of `key`, if there is one.
std::optional<Side> read_side(KeyReader& table, const CaseSpec& spec, std::optional<Side> implied,
                              const std::string& key, const std::string& what) {
  const auto side = table.has("side") ? table.choice<Side>("side", {"fluid", "solid"}) : implied;
  if (implied && side != implied) {
    throw table.error("side", fmt::format("{} belongs to the {}", what, name_of(*implied)));
  }
  if (side && !spec.body(*side).present) {
    throw table.error(table.has("side") ? "side" : key,
                      fmt::format("this needs a [{}], and the case has none", name_of(*side)));
  }
  return side;
}

FaceSelection read_faces(KeyReader& table) {
  if (!table.has("where")) {
    if (!table.has("on")) throw table.error("on", "this key is required, or `where` in its place");
    return {table.groups("on"), {}, {}};
  }
  if (table.has("on")) throw table.error("where", "give either `on` or `where`, not both");
  const std::string origin = table.origin("where");
  const Value condition = Value::parse(table.text("where"), origin);
  if (condition.uses(formula::Operation::t)) {
    throw table.error("where", "faces are chosen once, so this may not depend on t");
  }
  return {{{}, origin}, {}, condition};
}

Keys with_common_keys(Keys keys) {
  keys.insert(keys.begin(), {"on", "where", "side", "type"});
  return keys;
}

VectorSpec read_scalar(KeyReader& table, const std::string& key,
                       std::optional<double> fallback = {}) {
  return {{table.value(key, fallback)}, table.origin(key)};
}

VectorSpec as_signal(const KeyReader& table, const std::string& key, const Value& value) {
  VectorSpec signal{{value}, table.origin(key)};
  if (signal.components.front().varies_in_space()) {
    throw table.error(key, "holds for the whole boundary, so it may depend on t alone");
  }
  return signal;
}

void read_inlet(KeyReader& table, BoundarySpec& inlet) {
  inlet.value = as_signal(table, "value", table.flow_rate("value"));
  const Waveform* waveform = inlet.value.components.front().table();
  inlet.profile = table.choice<Profile>("profile", profile_names, inlet.profile);
  if (inlet.profile != Profile::womersley) {
    if (table.has("period")) throw table.error("period", "only the Womersley profile takes one");
    return;
  }
  std::optional<double> of_table;
  if (waveform != nullptr && waveform->period > 0) of_table = waveform->period;
  if (!of_table && !table.has("period")) {
    throw table.error("period", "this key is required: the length of one beat");
  }
  inlet.period = table.number("period", positive, of_table);
}

/// Returns the only side that suits the type, if there is one.
std::optional<Side> read_own_keys(KeyReader& table, BoundarySpec& boundary) {
  if (boundary.has_vector_value()) boundary.value = table.vector("value", true);
  if (boundary.is_outlet())
    boundary.value = as_signal(table, "distal_pressure", table.value("distal_pressure", 0.0));
  switch (boundary.type) {
    case BoundaryType::pressure:
      boundary.value = read_scalar(table, "value");
      return {};
    case BoundaryType::flow_rate:
      read_inlet(table, boundary);
      return Side::fluid;
    case BoundaryType::windkessel:
      boundary.outlet = {
          table.number("proximal_resistance", not_negative), table.number("capacitance", positive),
          table.number("distal_resistance", positive), table.number("initial_pressure", {}, 0.0)};
      return Side::fluid;
    case BoundaryType::resistance:
      boundary.outlet.proximal_resistance = table.number("resistance", not_negative);
      return Side::fluid;
    case BoundaryType::support:
      boundary.stiffness = table.number("stiffness", not_negative);
      boundary.damping = table.number("damping", not_negative, 0.0);
      boundary.value = read_scalar(table, "pressure", 0.0);
      return Side::solid;
    case BoundaryType::velocity:
      return Side::fluid;
    case BoundaryType::displacement:
      return Side::solid;
    default:
      return {};
  }
}

}  // namespace

Keys keys_of(BoundaryType type) {
  switch (type) {
    case BoundaryType::pressure:
    case BoundaryType::traction:
      return {"value", "backflow"};
    case BoundaryType::flow_rate:
      return {"value", "profile", "period"};
    case BoundaryType::windkessel:
      return {"proximal_resistance", "capacitance",      "distal_resistance",
              "distal_pressure",     "initial_pressure", "backflow"};
    case BoundaryType::resistance:
      return {"resistance", "distal_pressure", "backflow"};
    case BoundaryType::support:
      return {"stiffness", "damping", "pressure"};
    default:
      return type < BoundaryType::no_slip ? Keys{"value"} : Keys{};
  }
}

Keys keys_of_all_types() {
  Keys keys;
  for (std::size_t type = 0; type < boundary_type_names.size(); ++type) {
    for (const std::string& key : keys_of(static_cast<BoundaryType>(type))) {
      if (std::count(keys.begin(), keys.end(), key) == 0) keys.push_back(key);
    }
  }
  return keys;
}

BoundarySpec read_boundary(KeyReader table, const CaseSpec& spec) {
  table.allow(with_common_keys(keys_of_all_types()));
  BoundarySpec boundary;
  boundary.faces = read_faces(table);
  boundary.type = table.choice<BoundaryType>("type", boundary_type_names);
  const std::string type = "type \"" + boundary_type_names[static_cast<int>(boundary.type)] + "\"";
  const Keys keys = keys_of(boundary.type);
  if (keys.empty() && table.has("value")) throw table.error("value", type + " takes no value");
  table.allow(with_common_keys(keys), " for " + type);
  const std::optional<Side> implied = read_own_keys(table, boundary);
  boundary.faces.side = read_side(table, spec, implied, "type", type);
  const bool may_take_in =
      spec.fluid.convects() && boundary.is_open() && boundary.faces.side != Side::solid;
  if (table.has("backflow") && (!spec.fluid.present || boundary.faces.side == Side::solid)) {
    throw table.error("backflow", "only a boundary of the fluid takes this");
  }
  if (may_take_in || table.has("backflow")) {
    boundary.backflow = table.number("backflow", not_negative, boundary.backflow);
  }
  return boundary;
}

ProbeSpec read_probe(KeyReader table, const CaseSpec& spec) {
  table.allow({"name", "field", "at", "from", "to", "points", "on", "where", "side"});
  ProbeSpec probe;
  probe.name = table.text("name");
  if (probe.name.empty() || probe.name.size() > longest_name) {
    throw table.error("name", fmt::format("must have 1 to {} bytes", longest_name));
  }
  probe.field = table.choice<ProbeField>("field", probe_field_names);
  const std::string field = "field \"" + probe_field_names[static_cast<int>(probe.field)] + "\"";
  std::optional<Side> implied;
  if (probe.field != ProbeField::velocity) {
    implied = probe.field == ProbeField::displacement ? Side::solid : Side::fluid;
  }
  if (probe.is_on_faces()) {
    table.allow({"name", "field", "on", "where", "side"}, " for " + field);
    probe.faces = read_faces(table);
    probe.origin = probe.faces.on.origin;
  } else if (table.has("at") || !(table.has("from") || table.has("to"))) {
    table.allow({"name", "field", "at", "side"}, " for " + field + " at a point");
    probe.positions = {table.coordinates("at")};
    probe.origin = table.origin("at");
  } else {
    table.allow({"name", "field", "from", "to", "points", "side"}, " for " + field + " on a line");
    probe.positions = {table.coordinates("from"), table.coordinates("to")};
    probe.points = table.integer("points", 2, most_line_points, 101);
    probe.origin = table.origin("from");
  }
  probe.faces.side = read_side(table, spec, implied, "field", field);
  return probe;
}

}  // namespace thetafsi
