#include "vessel/openings.hpp"

#include "core/errors.hpp"
#include "vessel/surface/ring.hpp"

namespace thetafsi {
namespace {

/// A parabola adds two thirds of its height times its chord to the polygon.
double curved_area(const LumenSurface& lumen, const std::vector<int>& rim, const Ring& ring) {
  double area = ring.area;
  for (int k = 0; k < length(rim); ++k) {
    const int a = rim[k];
    const int b = rim[(k + 1) % length(rim)];
    const Point bend = lumen.bends.at({std::min(a, b), std::max(a, b)});
    area += 2 * dot(cross(lumen.points[b] - lumen.points[a], bend), ring.normal) / 3;
  }
  return area;
}

}  // namespace

std::vector<NamedEnd> name_openings(const LumenSurface& lumen, const std::vector<int>& inlets) {
  std::vector<NamedEnd> openings;
  for (const std::vector<int>& rim : lumen.rims) {
    const Ring ring(lumen, rim);
    openings.push_back({"", false, ring.centre, curved_area(lumen, rim, ring)});
  }
  for (const int number : inlets) {
    if (number > length(openings))
      throw input_error("--inlet {}: the surface has only {} openings", number, openings.size());
    openings[number - 1].is_inlet = true;
  }
  int inlet_count = 0;
  int outlet_count = 0;
  for (NamedEnd& opening : openings) {
    if (!opening.is_inlet) {
      opening.name = fmt::format("outlet_{}", ++outlet_count);
    } else {
      opening.name = ++inlet_count == 1 ? "inlet" : fmt::format("inlet_{}", inlet_count);
    }
  }
  if (outlet_count == 0)
    throw input_error("--inlet names all {} openings; leave one as an outlet", openings.size());
  return openings;
}

double outlet_area(const std::vector<NamedEnd>& openings) {
  double area = 0;
  for (const NamedEnd& opening : openings) area += opening.is_inlet ? 0 : opening.area;
  return area;
}

double inlet_area(const std::vector<NamedEnd>& openings) {
  double area = 0;
  for (const NamedEnd& opening : openings) area += opening.is_inlet ? opening.area : 0;
  return area;
}

}  // namespace thetafsi
