// [[boundary]]. What chooses the faces is not recorded: a checksum of those is.

#include "boundary/types/boundary_types.hpp"
#include "schema/face_keys.hpp"
#include "schema/tables.hpp"

namespace thetafsi {
namespace {

std::string quoted_type(const BoundarySpec& boundary) {
  return "type \"" + boundary.type->name + "\"";
}

void read_type(KeyReader& table, BoundarySpec& boundary) {
  std::vector<std::string> names;
  for (const BoundaryType& type : boundary_types()) names.push_back(type.name);
  boundary.type = &boundary_types()[table.choice<int>("type", names)];
  if (boundary.type->keys == nullptr && table.has("value"))
    throw table.error("value", quoted_type(boundary) + " takes no value");
  table.allow(names_of(keys_of(*boundary.type), names_of(common_boundary_keys())),
              " for " + quoted_type(boundary));
}

/// no_slip and fixed are one thing.
std::string type_text(const BoundarySpec& boundary, double /*t*/) {
  return boundary.holds_still() ? "fixed" : boundary.type->name;
}

void read_boundary_faces(KeyReader& table, BoundarySpec& boundary) {
  boundary.faces = read_faces(table);
}

void read_boundary_side(KeyReader& table, BoundarySpec& boundary) {
  boundary.faces.side = read_side(table, boundary.type->side, "type", quoted_type(boundary));
}

}  // namespace

Keys<BoundarySpec> common_boundary_keys() {
  return {{{"on", "where"}, read_boundary_faces, nullptr},
          Key<BoundarySpec>({"type"}, read_type, type_text).recorded_at_default(),
          {{"side"}, read_boundary_side, nullptr}};
}

Keys<BoundarySpec> keys_of(const BoundaryType& type) {
  return type.keys != nullptr ? type.keys() : Keys<BoundarySpec>();
}

std::vector<std::string> all_boundary_key_names() {
  std::vector<std::string> names = names_of(common_boundary_keys());
  for (const BoundaryType& type : boundary_types()) {
    for (const std::string& name : names_of(keys_of(type))) {
      if (std::count(names.begin(), names.end(), name) == 0) names.push_back(name);
    }
  }
  return names;
}

}  // namespace thetafsi
