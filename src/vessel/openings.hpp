#pragma once

#include "vessel/options.hpp"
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

/// The centres that the flat ends will have after their extension, by falling area. They are ranked
/// before the remeshing, so that no option changes their numbers. An inlet that does not exist is
/// an input error, and so is a vessel without an outlet.
std::vector<Point> ranked_ends(const Surface& surface, const VesselOptions& options, Notes& notes);

void order_rims(LumenSurface& lumen, const std::vector<Point>& ranked);

/// In the order of the rims, which `inlets` counts from 1.
std::vector<NamedEnd> name_openings(const LumenSurface& lumen, const std::vector<int>& inlets);

double inlet_area(const std::vector<NamedEnd>& openings);
double outlet_area(const std::vector<NamedEnd>& openings);

}  // namespace thetafsi
