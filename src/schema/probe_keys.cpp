// [[probe]]. None of these keys is recorded by itself: one line of checksums stands for them.

#include "schema/face_keys.hpp"
#include "schema/tables.hpp"

namespace thetafsi {
namespace {

constexpr int usual_line_points = 101;
constexpr int most_line_points = 100'000;
/// Escaped, a name must still fit a file name.
constexpr std::size_t longest_name = 80;

/// The ways to give a probe's place.
const std::vector<std::string> at_point{"at"};
const std::vector<std::string> on_line{"from", "to", "points"};
const std::vector<std::string> on_faces{"on", "where"};

std::vector<std::string> all_places() {
  std::vector<std::string> names;
  for (const auto& way : {at_point, on_line, on_faces})
    names.insert(names.end(), way.begin(), way.end());
  return names;
}

void allow_only(const KeyReader& table, const std::vector<std::string>& way,
                const std::string& context) {
  std::vector<std::string> names = names_of(probe_keys());
  for (const std::string& place : all_places()) {
    if (std::count(way.begin(), way.end(), place) == 0)
      names.erase(std::find(names.begin(), names.end(), place));
  }
  table.allow(names, " for " + context);
}

std::string quoted_field(const ProbeSpec& probe) {
  return "field \"" + probe_field_names[static_cast<int>(probe.field)] + "\"";
}

void read_name(KeyReader& table, ProbeSpec& probe) {
  probe.name = table.text("name");
  if (probe.name.empty() || probe.name.size() > longest_name)
    throw table.error("name", fmt::format("must have 1 to {} bytes", longest_name));
}

void read_field(KeyReader& table, ProbeSpec& probe) {
  probe.field = table.choice<ProbeField>("field", probe_field_names);
}

void read_place(KeyReader& table, ProbeSpec& probe) {
  if (probe.is_on_faces()) {
    allow_only(table, on_faces, quoted_field(probe));
    probe.faces = read_faces(table);
    probe.origin = probe.faces.on.origin;
  } else if (table.has("at") || !(table.has("from") || table.has("to"))) {
    allow_only(table, at_point, quoted_field(probe) + " at a point");
    probe.positions = {table.coordinates("at")};
    probe.origin = table.origin("at");
  } else {
    allow_only(table, on_line, quoted_field(probe) + " on a line");
    probe.positions = {table.coordinates("from"), table.coordinates("to")};
    probe.points = table.integer("points", 2, most_line_points, usual_line_points);
    probe.origin = table.origin("from");
  }
}

void read_probe_side(KeyReader& table, ProbeSpec& probe) {
  std::optional<Side> implied;
  if (probe.field != ProbeField::velocity)
    implied = probe.field == ProbeField::displacement ? Side::solid : Side::fluid;
  probe.faces.side = read_side(table, implied, "field", quoted_field(probe));
}

}  // namespace

Keys<ProbeSpec> probe_keys() {
  return {{{"name"}, read_name, nullptr},
          {{"field"}, read_field, nullptr},
          {all_places(), read_place, nullptr},
          {{"side"}, read_probe_side, nullptr}};
}

}  // namespace thetafsi
