#include "case/units.hpp"

namespace thetafsi {
namespace {

/// Both systems count in seconds.
std::map<std::string, double> sizes_for(double metre, double kilogram) {
  const double litre = 1e-3 * metre * metre * metre;
  const double newton = kilogram * metre;
  const double pascal = kilogram / metre;
  return {{"m", metre},
          {"cm", metre / 100},
          {"mm", metre / 1e3},
          {"um", metre / 1e6},
          {"s", 1},
          {"ms", 1e-3},
          {"minute", 60},
          {"Hz", 1},
          {"kg", kilogram},
          {"g", kilogram / 1e3},
          {"L", litre},
          {"mL", litre / 1e3},
          {"N", newton},
          {"dyn", newton / 1e5},
          {"Pa", pascal},
          {"mPa", pascal / 1e3},
          {"kPa", 1e3 * pascal},
          {"MPa", 1e6 * pascal},
          {"GPa", 1e9 * pascal},
          {"mmHg", 133.322387415 * pascal},
          {"poise", pascal / 10},
          {"cP", pascal / 1e3}};
}

}  // namespace

const std::map<std::string, double>& unit_sizes(Units units) {
  static const std::vector<std::map<std::string, double>> all{
      sizes_for(100, 1000), sizes_for(1, 1), {}};
  return all[static_cast<int>(units)];
}

}  // namespace thetafsi
