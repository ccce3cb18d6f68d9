#pragma once

// From the numbers that a user gives of a wall's material to its constants.

#include "io/case/key_reader.hpp"

namespace thetafsi {

using KeyNames = std::vector<std::string>;

/// The numbers that a law takes: one of the ways to give its moduli, and all of the others.
struct LawNumbers {
  [[nodiscard]] KeyNames all() const;

  std::vector<KeyNames> moduli;
  KeyNames required;
  /// These are zero by default.
  KeyNames optional;
  bool has_fibers = false;
};

LawNumbers numbers_of_law(int law);

/// Of all laws, each once.
KeyNames material_number_names();

/// Throws an input error that names the key unless the number is in its range. `dim` is 0 for a
/// number that does not vary.
double checked_number(const std::string& key, const MaterialNumber& number, const Point& point,
                      int dim);

/// For a material with `numbers`. Throws likewise.
PointMaterial material_at(const MaterialSpec& material, const Point& point, int dim);

bool varies_in_space(const MaterialSpec& material);

}  // namespace thetafsi
