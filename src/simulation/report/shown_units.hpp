#pragma once

#include <string>
#include <vector>

#include "case/units.hpp"

namespace thetafsi {

/// The unit in which the report shows one kind of quantity. Its methods take the case's numbers.
struct Shown {
  /// In the case's units.
  double size = 1;
  std::string unit = "case units";

  [[nodiscard]] std::vector<double> converted(std::vector<double> values) const;
  [[nodiscard]] std::string number(double value) const;
  /// "Pressure (mmHg)"
  [[nodiscard]] std::string label(const std::string& name) const;
};

/// Those of the clinic, if the case names its own. In 2D, flows, forces and energies are per depth.
struct ShownUnits {
  ShownUnits(Units units, int dim);

  Shown time;
  Shown displacement;
  Shown velocity;
  Shown flow;
  Shown pressure;
  Shown shear_stress;
  Shown residence_time;
  Shown wall_stress;
  Shown force;
  Shown energy;
};

/// Three digits, but a decimal up to 1000, where pressures in mmHg need it: 0.0120, 80.0, 119.3.
std::string short_number(double value);

/// 0.123 as "12.3%".
std::string percentage(double share);

}  // namespace thetafsi
