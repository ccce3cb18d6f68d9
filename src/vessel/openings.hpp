#pragma once

#include "vessel/remesh/lumen_surface.hpp"

namespace thetafsi {

struct NamedEnd {
  std::string name;
  bool is_inlet = false;
  /// In the surface's units.
  Point centre{};
  double area = 0;

  [[nodiscard]] double diameter() const { return 2 * std::sqrt(area / pi); }
};

/// In the order of the rims. `inlets` counts them from 1; one that does not exist is an input
/// error, and so is a vessel without an outlet.
std::vector<NamedEnd> name_openings(const LumenSurface& lumen, const std::vector<int>& inlets);

double inlet_area(const std::vector<NamedEnd>& openings);
double outlet_area(const std::vector<NamedEnd>& openings);

}  // namespace thetafsi
