// The wall's materials: the keys of [[solid.material]], whose defaults are those of [solid].

#include <fmt/ranges.h>

#include "io/case/material_numbers.hpp"
#include "schema/tables.hpp"

namespace thetafsi {
namespace {

const KeyNames direction_keys{"axial_direction", "radial_direction"};

bool is_among(const KeyNames& names, const std::string& name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

void read_direction(KeyReader& table, const std::string& key, VectorSpec& direction) {
  if (!table.has(key)) return;
  direction = table.vector(key, Need::required);
  const VectorValue& parts = direction.components;
  if (is_zero(parts) || parts.size() < 2 || parts.size() > 3)
    throw table.error(key, "must be a direction, such as [0, 0, 1]");
  for (const Value& part : parts) {
    if (part.table() != nullptr || part.uses(formula::Operation::t))
      throw table.error(key, "may depend on x, y and z, but not on t");
  }
}

/// What the table itself holds, on top of the law and the directions of `defaults`. Those are null
/// for [solid], whose own defaults are then written out.
MaterialSpec read_given(KeyReader& table, const MaterialSpec* defaults) {
  MaterialSpec given = defaults != nullptr ? *defaults : MaterialSpec();
  given.numbers.clear();
  given.law = table.choice<int>("model", wall_law_names(), given.law);
  for (const std::string& key : material_number_names()) {
    if (table.has(key)) {
      const MaterialNumber& number = given.numbers[key] = {table.field(key), table.origin(key)};
      if (!number.value.varies_in_space()) checked_number(key, number, {}, 0);
    } else if (defaults == nullptr && is_among(numbers_of_law(given.law).optional, key)) {
      table.number(key, {}, 0);
    }
  }
  read_direction(table, direction_keys[0], given.axial_direction);
  read_direction(table, direction_keys[1], given.radial_direction);
  return given;
}

void refuse_keys_of_other_laws(const KeyReader& table, const std::vector<int>& laws) {
  for (const std::string& key : material_key_names()) {
    const auto takes_it = [&key](int law) { return is_among(key_names_of_law(law), key); };
    if (!table.has(key) || std::any_of(laws.begin(), laws.end(), takes_it)) continue;
    throw table.error(key, fmt::format("the model \"{}\" does not take this key (its keys: {})",
                                       wall_law_names()[laws.front()],
                                       fmt::join(key_names_of_law(laws.front()), ", ")));
  }
}

/// Of the ways that hold all moduli of `own`, the one that lacks the fewest.
KeyNames choose_moduli(const KeyReader& table, const MaterialSpec& own,
                       const MaterialSpec& defaults) {
  const auto is_given = [&](const std::string& key) {
    return own.numbers.count(key) + defaults.numbers.count(key) > 0;
  };
  std::vector<KeyNames> ways = numbers_of_law(own.law).moduli;
  for (const std::string& key : LawNumbers{ways, {}, {}}.all()) {
    if (own.numbers.count(key) == 0) continue;
    const auto lacks_it = [&key](const KeyNames& way) { return !is_among(way, key); };
    ways.erase(std::remove_if(ways.begin(), ways.end(), lacks_it), ways.end());
    if (!ways.empty()) continue;
    if (own.numbers.count("young_modulus") + own.numbers.count("poisson_ratio") == 0)
      throw table.error(key, "give either lame_lambda or bulk_modulus, not both");
    throw table.error(own.numbers.count("young_modulus") > 0 ? "young_modulus" : "poisson_ratio",
                      "give either young_modulus and poisson_ratio, or shear_modulus with "
                      "lame_lambda or bulk_modulus, not keys of both pairs");
  }
  return *std::max_element(ways.begin(), ways.end(), [&](const KeyNames& a, const KeyNames& b) {
    return std::count_if(a.begin(), a.end(), is_given) <
           std::count_if(b.begin(), b.end(), is_given);
  });
}

/// Leaves it with the numbers that its law takes. Returns a key that it lacks, if there is one.
std::string complete(const KeyReader& table, const MaterialSpec& defaults, MaterialSpec& material) {
  const LawNumbers law = numbers_of_law(material.law);
  const LawNumbers taken{{choose_moduli(table, material, defaults)}, law.required, law.optional};
  std::map<std::string, MaterialNumber> numbers;
  for (const std::string& key : taken.all()) {
    const auto& source = material.numbers.count(key) > 0 ? material.numbers : defaults.numbers;
    if (source.count(key) > 0) {
      numbers[key] = source.at(key);
    } else if (is_among(law.optional, key)) {
      numbers[key] = {Value(0), table.origin(key)};
    } else {
      return key;
    }
  }
  material.numbers = numbers;
  if (!varies_in_space(material)) material.moduli = material_at(material, {}, 0).moduli;
  return "";
}

MaterialSpec read_material(KeyReader table, const MaterialSpec& defaults) {
  KeyNames names = material_key_names();
  names.insert(names.begin(), "region");
  table.allow(names);
  const Groups region = table.groups("region");
  MaterialSpec material = read_given(table, &defaults);
  material.region = region;
  refuse_keys_of_other_laws(table, {material.law});
  if (const std::string key = complete(table, defaults, material); !key.empty())
    throw table.error(key, "this key is required, here or in [solid]");
  return material;
}

/// With materials, the keys of [solid] are their defaults, and need not make one themselves.
void read_own_material(const KeyReader& table, SolidSpec& solid) {
  const MaterialSpec given = solid.material;
  const bool is_alone = solid.materials.empty();
  if (!is_alone) solid.material.numbers.clear();
  solid.missing_key = complete(table, given, solid.material);
  if (!is_alone) return;
  if (!solid.missing_key.empty()) throw table.error(solid.missing_key, "this key is required");
  if (varies_in_space(solid.material)) return;
  const PointMaterial uniform = material_at(solid.material, {}, 0);
  solid.density = uniform.density;
  solid.spring = uniform.spring;
  solid.material.numbers.clear();
}

void note_unused_defaults(KeyReader& table, const SolidSpec& solid) {
  std::vector<MaterialSpec> users = solid.materials;
  if (solid.missing_key.empty() && table.has("region")) users.push_back(solid.material);
  for (const std::string& key : material_number_names()) {
    const auto takes_it = [&](const MaterialSpec& user) {
      return user.numbers.count(key) > 0 && user.numbers.at(key).origin == table.origin(key);
    };
    // Those that have defaults are in every written case.
    if (!table.has(key) || is_among(numbers_of_law(solid.material.law).optional, key) ||
        std::any_of(users.begin(), users.end(), takes_it))
      continue;
    table.note(table.origin(key) +
               ": this is not used, since each material has its own value or other moduli");
  }
}

void read_materials(KeyReader& table, SolidSpec& solid) {
  solid.material = read_given(table, nullptr);
  std::vector<int> laws{solid.material.law};
  for (int k = 0; k < table.count_tables("material"); ++k) {
    solid.materials.push_back(read_material(table.table_at("material", k), solid.material));
    laws.push_back(solid.materials.back().law);
  }
  refuse_keys_of_other_laws(table, laws);
  read_own_material(table, solid);
  if (!solid.materials.empty()) note_unused_defaults(table, solid);
  if (table.has("region") || !table.has("material")) return;
  if (solid.materials.empty()) throw table.error("material", "the list has no material");
  solid.region.origin = table.origin("material") + ".region";
  for (const MaterialSpec& material : solid.materials) {
    const auto& names = material.region.names;
    solid.region.names.insert(solid.region.names.end(), names.begin(), names.end());
  }
}

std::string text_of_number(double value) {
  return fmt::format("{}", value);
}

void record_material(const std::string& table, const MaterialSpec& material, Identity& identity) {
  const auto record = [&](const std::string& key, const std::string& text) {
    if (text != "0") identity.emplace_back(table + "." + key, text);
  };
  if (material.law != 0) record("model", wall_law_names()[material.law]);
  record(direction_keys[0], text_of(material.axial_direction, 0));
  record(direction_keys[1], text_of(material.radial_direction, 0));
  for (const auto& [key, number] : material.numbers)
    record(key, text_of(VectorSpec{{number.value}, ""}, 0));
  if (!material.numbers.empty()) return;
  const Moduli& moduli = material.moduli;
  const double angle = std::atan2(moduli.fibers[0][1], moduli.fibers[0][0]) * 180 / pi;
  for (const auto& [key, value] : {std::pair("c01", moduli.c01),
                                   {"c11", moduli.c11},
                                   {"k1", moduli.k1},
                                   {"k2", moduli.k2},
                                   {"dispersion", moduli.dispersion}})
    record(key, text_of_number(value));
  record("fiber_angle", fmt::format("{:.12g}", angle));
}

}  // namespace

std::vector<std::string> material_key_names() {
  KeyNames names = material_number_names();
  names.insert(names.begin(), "model");
  names.insert(names.end(), direction_keys.begin(), direction_keys.end());
  return names;
}

std::vector<std::string> key_names_of_law(int law) {
  const LawNumbers numbers = numbers_of_law(law);
  KeyNames names = numbers.all();
  names.insert(names.begin(), "model");
  if (numbers.has_fibers) names.insert(names.end(), direction_keys.begin(), direction_keys.end());
  return names;
}

Key<SolidSpec> materials_key() {
  KeyNames names = material_key_names();
  names.insert(names.begin(), "material");
  return {names, read_materials, nullptr};
}

// Format 1 has Lamé's constants, whichever moduli are given, and all but the density even for a
// case without a wall.
void record_materials(const SolidSpec& solid, Identity& identity) {
  for (int k = 0; k < length(solid.materials); ++k)
    record_material(fmt::format("solid.material[{}]", k), solid.materials[k], identity);
  record_material("solid", solid.material, identity);
  if (solid.present) identity.emplace_back("solid.density", text_of_number(solid.density));
  identity.emplace_back("solid.spring", text_of_number(solid.spring));
  const Moduli& moduli = solid.material.moduli;
  identity.emplace_back(
      "the solid's shear modulus (solid.young_modulus, poisson_ratio or shear_modulus)",
      text_of_number(moduli.shear));
  identity.emplace_back("solid.lame_lambda", text_of_number(moduli.lame_lambda));
}

}  // namespace thetafsi
