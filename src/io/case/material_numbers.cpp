#include "io/case/material_numbers.hpp"

#include <algorithm>

namespace thetafsi {
namespace {

/// Those of lame_lambda and of c10 + c01 depend on another number.
const std::vector<std::pair<std::string, Range>> material_ranges{
    {"density", positive},
    {"spring", not_negative},
    {"young_modulus", positive},
    {"poisson_ratio", {-1, 0.5}},
    {"shear_modulus", positive},
    {"lame_lambda", {}},
    {"bulk_modulus", positive},
    {"c10", {}},
    {"c01", {}},
    {"c11", not_negative},
    {"k1", not_negative},
    {"k2", positive},
    {"dispersion", Range::closed(0, 1.0 / 3)},
    {"fiber_angle", Range::closed(-90, 90)}};

void require_within(const Range& range, double value, const MaterialNumber& number,
                    const Point& point, int dim, const char* subject = "") {
  const std::string objection = range.objection_to(value);
  if (objection.empty()) return;
  throw input_error("{}: {}{}{}", number.origin, subject, objection,
                    dim > 0 ? ", at " + describe(point, dim) : "");
}

}  // namespace

KeyNames LawNumbers::all() const {
  KeyNames names = required;
  names.insert(names.end(), optional.begin(), optional.end());
  for (const KeyNames& way : moduli) {
    for (const std::string& name : way) {
      if (std::count(names.begin(), names.end(), name) == 0) names.push_back(name);
    }
  }
  return names;
}

LawNumbers numbers_of_law(int law) {
  const std::string& name = wall_law_names()[law];
  if (name == "mooney-rivlin")
    return {{{"c10", "c01", "bulk_modulus"}}, {"density"}, {"spring", "c11"}};
  const std::vector<KeyNames> pairs{{"young_modulus", "poisson_ratio"},
                                    {"shear_modulus", "lame_lambda"},
                                    {"shear_modulus", "bulk_modulus"}};
  if (name != "hgo") return {pairs, {"density"}, {"spring"}};
  return {pairs, {"density", "k1", "k2", "fiber_angle"}, {"spring", "dispersion"}, true};
}

KeyNames material_number_names() {
  KeyNames names;
  for (const auto& entry : material_ranges) names.push_back(entry.first);
  return names;
}

double checked_number(const std::string& key, const MaterialNumber& number, const Point& point,
                      int dim) {
  const double value = before_the_run([&] { return number.value.at(0, point); });
  const auto entry = std::find_if(material_ranges.begin(), material_ranges.end(),
                                  [&key](const auto& other) { return other.first == key; });
  require_within(entry->second, value, number, point, dim);
  return value;
}

PointMaterial material_at(const MaterialSpec& material, const Point& point, int dim) {
  const auto& numbers = material.numbers;
  const auto has = [&](const char* key) { return numbers.count(key) > 0; };
  const auto get = [&](const char* key) {
    return has(key) ? checked_number(key, numbers.at(key), point, dim) : 0;
  };
  PointMaterial result{{}, get("density"), get("spring")};
  Moduli& moduli = result.moduli;
  if (has("young_modulus")) {
    const double poisson = get("poisson_ratio");
    moduli.shear = get("young_modulus") / (2 * (1 + poisson));
    moduli.lame_lambda = 2 * moduli.shear * poisson / (1 - 2 * poisson);
  } else if (has("c10")) {
    moduli.c01 = get("c01");
    moduli.c11 = get("c11");
    moduli.shear = 2 * (get("c10") + moduli.c01);
    require_within(positive, moduli.shear / 2, numbers.at("c10"), point, dim, "c10 + c01 ");
  } else {
    moduli.shear = get("shear_modulus");
  }
  if (has("bulk_modulus")) moduli.lame_lambda = get("bulk_modulus") - 2 * moduli.shear / 3;
  if (has("lame_lambda")) {
    moduli.lame_lambda = get("lame_lambda");
    require_within({-2 * moduli.shear / 3}, moduli.lame_lambda, numbers.at("lame_lambda"), point,
                   dim);
  }
  if (!has("k1")) return result;
  moduli.k1 = get("k1");
  moduli.k2 = get("k2");
  moduli.dispersion = get("dispersion");
  const double angle = get("fiber_angle") * pi / 180;
  moduli.fibers = {{{std::cos(angle), std::sin(angle), 0}, {std::cos(angle), -std::sin(angle), 0}}};
  return result;
}

bool varies_in_space(const MaterialSpec& material) {
  return std::any_of(material.numbers.begin(), material.numbers.end(),
                     [](const auto& entry) { return entry.second.value.varies_in_space(); });
}

}  // namespace thetafsi
