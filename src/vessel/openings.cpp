#include "vessel/openings.hpp"

#include <set>

#include "core/errors.hpp"
#include "vessel/surface/ring.hpp"

namespace thetafsi {
namespace {

constexpr double doubtful_area_ratio = 0.9;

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

std::vector<Point> ranked_ends(const Surface& surface, const VesselOptions& options, Notes& notes) {
  std::vector<Ring> rings;
  for (const std::vector<int>& rim : rims_of(surface)) rings.emplace_back(surface, rim);
  std::stable_sort(rings.begin(), rings.end(),
                   [](const Ring& a, const Ring& b) { return a.area > b.area; });
  const std::set<int> inlets(options.inlets.begin(), options.inlets.end());
  if (*inlets.rbegin() > length(rings))
    throw input_error("--inlet {}: the surface has only {} openings", *inlets.rbegin(),
                      rings.size());
  if (inlets.size() == rings.size())
    throw input_error("--inlet names all {} openings; leave one as an outlet", rings.size());
  if (inlets == std::set{1} && rings[1].area > doubtful_area_ratio * rings[0].area) {
    notes.emplace_back(
        "openings 1 and 2 have nearly the same area; if the blood enters through the other, give "
        "--inlet 2");
  }
  std::vector<Point> centres;
  centres.reserve(rings.size());
  for (const Ring& ring : rings)
    centres.push_back(ring.centre + (2 * options.extend * ring.radius()) * ring.normal);
  return centres;
}

void order_rims(LumenSurface& lumen, const std::vector<Point>& ranked) {
  for (int k = 0; k < length(ranked); ++k) {
    const auto distance = [&](const std::vector<int>& rim) {
      return norm(Ring(lumen, rim).centre - ranked[k]);
    };
    std::iter_swap(lumen.rims.begin() + k,
                   std::min_element(lumen.rims.begin() + k, lumen.rims.end(),
                                    [&](auto& a, auto& b) { return distance(a) < distance(b); }));
  }
}

std::vector<NamedEnd> name_openings(const LumenSurface& lumen, const std::vector<int>& inlets) {
  std::vector<NamedEnd> openings;
  for (const std::vector<int>& rim : lumen.rims) {
    const Ring ring(lumen, rim);
    openings.push_back({"", false, ring.centre, curved_area(lumen, rim, ring)});
  }
  for (const int number : inlets) openings[number - 1].is_inlet = true;
  int inlet_count = 0;
  int outlet_count = 0;
  for (NamedEnd& opening : openings) {
    if (!opening.is_inlet) {
      opening.name = fmt::format("outlet_{}", ++outlet_count);
    } else {
      opening.name = ++inlet_count == 1 ? "inlet" : fmt::format("inlet_{}", inlet_count);
    }
  }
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
