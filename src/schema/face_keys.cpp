#include "schema/face_keys.hpp"

namespace thetafsi {

FaceSelection read_faces(KeyReader& table) {
  if (!table.has("where")) {
    if (!table.has("on")) throw table.error("on", "this key is required, or `where` in its place");
    return {table.groups("on"), {}, {}};
  }
  if (table.has("on")) throw table.error("where", "give either `on` or `where`, not both");
  const std::string origin = table.origin("where");
  const Value condition = Value::parse(table.text("where"), origin, table.spec().units);
  if (condition.uses(formula::Operation::t)) {
    throw table.error("where", "faces are chosen once, so this may not depend on t");
  }
  return {{{}, origin}, {}, condition};
}

std::optional<Side> read_side(KeyReader& table, std::optional<Side> implied, const std::string& key,
                              const std::string& what) {
  const auto side = table.has("side") ? table.choice<Side>("side", {"fluid", "solid"}) : implied;
  if (implied && side != implied) {
    throw table.error("side", fmt::format("{} belongs to the {}", what, name_of(*implied)));
  }
  if (side && !table.spec().body(*side).present) {
    throw table.error(table.has("side") ? "side" : key,
                      fmt::format("this needs a [{}], and the case has none", name_of(*side)));
  }
  return side;
}

}  // namespace thetafsi
