#include "simulation/report/shown_units.hpp"

#include <fmt/format.h>

#include <cmath>

namespace thetafsi {

std::vector<double> Shown::converted(std::vector<double> values) const {
  for (double& value : values) value /= size;
  return values;
}

std::string Shown::number(double value) const {
  return short_number(value / size);
}

std::string Shown::label(const std::string& name) const {
  return name + " (" + unit + ")";
}

ShownUnits::ShownUnits(Units units, int dim) {
  if (units == Units::unknown) return;
  const std::map<std::string, double>& sizes = unit_sizes(units);
  const double cm = sizes.at("cm");
  const auto named = [&sizes](const char* unit) { return Shown{sizes.at(unit), unit}; };
  const auto per_depth = [&](const Shown& whole) {
    return dim == 3 ? whole : Shown{whole.size / cm, whole.unit + " per cm of depth"};
  };
  time = named("s");
  displacement = named("mm");
  velocity = {cm, "cm/s"};
  flow = per_depth({sizes.at("mL"), "mL/s"});
  pressure = named("mmHg");
  shear_stress = named("Pa");
  residence_time = {1 / sizes.at("Pa"), "1/Pa"};
  wall_stress = named("kPa");
  force = per_depth(named("N"));
  energy = per_depth({sizes.at("N") * sizes.at("mm"), "mJ"});
}

std::string short_number(double value) {
  if (!std::isfinite(value)) return "–";
  if (value == 0) return "0";
  std::string scientific = fmt::format("{:.2e}", value);
  // Taken after the rounding, so that 9.997 has the digits of 10.
  const int exponent = std::stoi(scientific.substr(scientific.find('e') + 1));
  if (exponent < -3 || exponent > 5) return scientific;
  return fmt::format("{:.{}f}", value, exponent > 2 ? 0 : std::max(1, 2 - exponent));
}

std::string percentage(double share) {
  if (!std::isfinite(share)) return "–";
  const bool is_small = share != 0 && std::abs(share) < 0.01;
  return is_small ? fmt::format("{:.2g}%", 100 * share) : fmt::format("{:.1f}%", 100 * share);
}

}  // namespace thetafsi
