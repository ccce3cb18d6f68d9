#include "schema/rival_keys.hpp"

#include <algorithm>

#include "boundary/types/boundary_types.hpp"
#include "io/files.hpp"
#include "schema/tables.hpp"

namespace thetafsi {
namespace {

using KeyList = std::vector<std::string>;

/// Ways to say one thing, of which a table may hold only one.
struct Alternatives {
  const char* section;
  std::vector<KeyList> ways;
  /// Whether a way counts only once all of its keys are there.
  bool must_be_whole = false;
};

const std::vector<Alternatives> alternatives{
    {"output", {{"every"}, {"interval"}}},
    {"boundary", {{"on"}, {"where"}}},
    {"probe", {{"on"}, {"where"}, {"at"}, {"from", "to", "points"}}},
    {"solid",
     {{"young_modulus", "poisson_ratio"},
      {"shear_modulus", "lame_lambda"},
      {"shear_modulus", "bulk_modulus"}},
     /*must_be_whole=*/true}};

bool lists(const KeyList& keys, const std::string& key) {
  return std::find(keys.begin(), keys.end(), key) != keys.end();
}

void remove_other_ways(const Alternatives& choice, toml::table& table, const std::string& key) {
  const auto is_there = [&table](const std::string& other) { return table.contains(other); };
  const auto own = std::find_if(choice.ways.begin(), choice.ways.end(), [&](const KeyList& way) {
    return lists(way, key) &&
           (!choice.must_be_whole || std::all_of(way.begin(), way.end(), is_there));
  });
  if (own == choice.ways.end()) return;
  for (const KeyList& way : choice.ways) {
    for (const std::string& other : way) {
      if (!lists(*own, other)) table.erase(other);
    }
  }
}

/// One from the command line stays, to be refused.
void remove_from_file(toml::table& table, const std::string& key) {
  if (table.contains(key) && !is_override(*table.get(key))) table.erase(key);
}

void remove_keys_of_other_types(toml::table& boundary) {
  const BoundaryType* type = find_boundary_type(boundary["type"].value_or(std::string()));
  if (type == nullptr) return;
  const KeyList own = names_of(keys_of(*type), names_of(common_boundary_keys()));
  for (const std::string& key : all_boundary_key_names()) {
    if (!lists(own, key)) remove_from_file(boundary, key);
  }
}

/// With several materials, those of [solid] may be the defaults of another law.
void remove_keys_of_other_laws(toml::table& material) {
  const KeyList& laws = wall_law_names();
  const auto law = std::find(laws.begin(), laws.end(), material["model"].value_or(std::string()));
  if (law == laws.end() || material.contains("material")) return;
  const KeyList own = key_names_of_law(static_cast<int>(law - laws.begin()));
  for (const std::string& key : material_key_names()) {
    if (!lists(own, key)) remove_from_file(material, key);
  }
}

bool reads_a_script(const toml::table& document) {
  const auto files = {document["mesh"]["file"], document["fluid"]["mesh"],
                      document["solid"]["mesh"]};
  return std::any_of(files.begin(), files.end(), [](const auto& file) {
    return lower_case_extension(file.value_or(std::string())) == ".geo";
  });
}

}  // namespace

void remove_rival_keys(const toml::table& document, const std::string& section, toml::table& table,
                       const std::string& key) {
  for (const Alternatives& choice : alternatives) {
    if (section == choice.section) remove_other_ways(choice, table, key);
  }
  if (section == "boundary" && key == "type") remove_keys_of_other_types(table);
  if (section == "solid" && key == "model") remove_keys_of_other_laws(table);
  if (section == "boundary" && key == "profile" && table[key] != "womersley")
    remove_from_file(table, "period");
  if (section == "mesh" && key == "file" && !reads_a_script(document))
    remove_from_file(table, "parameters");
}

}  // namespace thetafsi
