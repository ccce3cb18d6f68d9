#include "io/mesh/formats/abaqus_cards.hpp"

#include "io/files.hpp"
#include "io/mesh/elements/mesh_checks.hpp"
#include "io/mesh/elements/text_cursor.hpp"
#include "io/trimmed.hpp"

namespace thetafsi {
namespace {

AbaqusCard card_of(std::string_view line) {
  AbaqusCard card;
  for (const std::string_view field : abaqus_fields(line.substr(1))) {
    const std::size_t equals = field.find('=');
    std::string name = in_lower_case(trimmed(field.substr(0, equals)));
    if (card.keyword.empty()) {
      card.keyword = std::move(name);
    } else {
      card.parameters[name] =
          equals == std::string_view::npos ? "" : trimmed(field.substr(equals + 1), " \t\"");
    }
  }
  return card;
}

}  // namespace

std::string AbaqusCard::value(const std::string& parameter) const {
  return has(parameter) ? parameters.at(parameter) : "";
}

void AbaqusDeck::read_file(const MeshSpec& spec, const std::filesystem::path& file, int depth) {
  constexpr int deepest = 8;
  if (depth > deepest) throw mesh_error(spec, "its *Include files include each other; remove one");
  require_readable(file, spec.origin);
  for (TextCursor cursor(texts_.emplace_back(as_utf8(read_bytes(file), file))); !cursor.at_end();) {
    const std::string_view line = cursor.line();
    if (line.empty() || begins_with(line, "**")) continue;
    if (line.front() != '*') {
      if (!cards_.empty()) cards_.back().lines.push_back(line);
      continue;
    }
    std::string whole(line);
    // Parameters may go on in the next line.
    while (whole.back() == ',' && !begins_with(cursor.rest(), "*") &&
           holds(TextCursor(cursor).line(), "="))
      whole += cursor.line();
    const AbaqusCard card = card_of(whole);
    if (card.keyword != "include") cards_.push_back(card);
    const bool needs_input =
        card.keyword == "include" || card.keyword == "node" || card.keyword == "element";
    if (needs_input && card.has("input"))
      read_file(spec, spec.file.parent_path() / card.value("input"), depth + 1);
  }
}

Point AbaqusPlacement::of(Point point) const {
  const auto& [shift, turn] = lines;
  point = point + Point{{shift[0], shift[1], shift[2]}};
  if (turn[6] == 0) return point;
  const Point origin{{turn[0], turn[1], turn[2]}};
  const Point along = Point{{turn[3], turn[4], turn[5]}} - origin;
  const Point axis = (1 / norm(along)) * along;
  const Point across = cross(axis, point - origin);
  const double angle = turn[6] * pi / 180;
  return point + std::sin(angle) * across + (1 - std::cos(angle)) * cross(axis, across);
}

std::vector<std::string_view> abaqus_fields(std::string_view line) {
  std::vector<std::string_view> fields;
  while (!line.empty()) {
    const std::size_t comma = std::min(line.find(','), line.size());
    fields.push_back(trimmed(line.substr(0, comma), " \t\""));
    line.remove_prefix(std::min(comma + 1, line.size()));
  }
  return fields;
}

std::optional<std::pair<int, int>> abaqus_kind(std::string_view type) {
  if (begins_with(type, "b2") || begins_with(type, "b3"))
    return {{1, type.substr(2, 1) == "2" ? 3 : 2}};
  if (type == "stri65") return {{2, 6}};
  const std::map<std::string_view, int> families{
      {"c3d", 3},   {"dc3d", 3}, {"ac3d", 3}, {"ec3d", 3}, {"fc3d", 3}, {"f3d", 2},
      {"coh3d", 3}, {"sc", 3},   {"cps", 2},  {"cpe", 2},  {"cpeg", 2}, {"cax", 2},
      {"dc2d", 2},  {"ac2d", 2}, {"c2d", 2},  {"m3d", 2},  {"r3d", 2},  {"sfm3d", 2},
      {"stri", 2},  {"s", 2},    {"ds", 2},   {"t2d", 1},  {"t3d", 1},  {"r2d", 1}};
  for (const auto& [family, dim] : families) {
    if (!begins_with(type, family)) continue;
    const std::string_view rest = type.substr(family.size());
    if (const auto nodes = number_in<int>(rest.substr(0, rest.find_first_not_of("0123456789"))))
      return {{dim, *nodes}};
  }
  return std::nullopt;
}

}  // namespace thetafsi
