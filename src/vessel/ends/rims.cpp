#include "vessel/ends/rims.hpp"

#include <fmt/format.h>

#include <complex>

#include "vessel/ends/cut.hpp"

namespace thetafsi {
namespace {

/// An end that is turned from its tube's axis by over 25 degrees is oblique.
constexpr double oblique_cosine = 0.9;

/// In radii of the end.
constexpr double longest_bevel = 1;
constexpr double negligible_cut = 1e-3;
constexpr double notable_cut = 0.02;
constexpr double ring_spacing = 0.25;
constexpr double rounding_length = 2;

Cut cut_for(Vicinity& vicinity, const std::vector<int>& rim_of, const std::vector<int>& rim,
            double bevel) {
  const Ring ring(vicinity.surface, rim);
  const auto cut_across = [&](const Point& normal) {
    return find_cut(vicinity, rim_of, rim, normal, ring.radius(), bevel * ring.radius());
  };
  const std::optional<Cut> own = cut_across(ring.normal);
  const Point axis = Collar(vicinity.surface, vicinity.band(rim, 0, ring.radius())).axis;
  const double cosine = dot(axis, ring.normal);
  if (!own || std::abs(cosine) < oblique_cosine) {
    // A square cut is the smaller one, unless it runs into the parent of a short branch, or the end
    // is partly closed.
    const std::optional<Cut> square = cut_across(std::copysign(1.0, cosine) * axis);
    if (square && (!own || square->section.area < own->section.area ||
                   (square->is_settled && !own->is_settled)))
      return *square;
  }
  if (own) return *own;
  throw SurfaceDefect(vicinity.surface, ring.centre, "no plane cuts off the uneven end",
                      "keep more of that branch, or clip it with a plane");
}

double share(const Cut& cut) {
  return cut.depth / cut.section.radius();
}

/// The deepest first. An end that is flat but for rounding needs none.
std::vector<Cut> cuts_for_rims(const Surface& surface, double bevel) {
  const Lists rims = rims_of(surface);
  const std::vector<int> rim_of = rims_of_points(surface, rims);
  Vicinity vicinity(surface);
  std::vector<Cut> cuts;
  for (const std::vector<int>& rim : rims) {
    if (Cut cut = cut_for(vicinity, rim_of, rim, bevel); share(cut) > negligible_cut)
      cuts.push_back(std::move(cut));
  }
  std::stable_sort(cuts.begin(), cuts.end(),
                   [](const Cut& a, const Cut& b) { return share(a) > share(b); });
  return cuts;
}

/// The circle of the rim's area, with points as far apart in proportion, and turned to fit.
std::vector<Point> circle_for(const Surface& surface, const std::vector<int>& rim,
                              const Ring& ring) {
  const auto [first, second] = axes_across(ring.normal);
  std::vector<std::complex<double>> directions;
  std::complex<double> fit;
  double arc = 0;
  for (int k = 0; k < length(rim); ++k) {
    const Point own = surface.points[rim[k]] - ring.centre;
    const double edge = norm(surface.points[rim[(k + 1) % length(rim)]] - surface.points[rim[k]]);
    directions.push_back(std::polar(1.0, -2 * pi * arc / ring.perimeter));
    fit += edge * std::complex(dot(own, first), dot(own, second)) / directions.back();
    arc += edge;
  }
  std::vector<Point> circle;
  for (const std::complex<double> direction : directions) {
    const std::complex<double> place = std::polar(ring.radius(), std::arg(fit)) * direction;
    circle.push_back(ring.centre + place.real() * first + place.imag() * second);
  }
  return circle;
}

}  // namespace

void flatten_rims(Surface& surface, bool may_have_bevels, Notes& notes) {
  const double bevel = may_have_bevels ? longest_bevel : 0;
  const std::vector<Cut> cuts = cuts_for_rims(surface, bevel);
  // Two ends of a tube with no points between them share triangles, and are cut in turn.
  std::vector<Cut> left = cuts;
  for (std::size_t turn = 0; turn < cuts.size() && make_cuts(surface, left) < length(left); ++turn)
    left = cuts_for_rims(surface, bevel);
  for (const std::vector<int>& rim : rims_of(surface)) {
    const Ring ring(surface, rim);
    for (const int point : rim)
      surface.points[point] =
          ring.centre + across(surface.points[point] - ring.centre, ring.normal);
  }
  const auto notable = std::count_if(cuts.begin(), cuts.end(),
                                     [](const Cut& cut) { return share(cut) > notable_cut; });
  if (notable == 0) return;
  notes.push_back(fmt::format(
      "cut {} uneven or oblique end(s) back to a plane, most of all by {:.2g} ({:.2g} radii) at {}",
      notable, cuts.front().depth, share(cuts.front()), describe(cuts.front().section.centre, 3)));
}

void extend_ends(Surface& surface, double diameters) {
  const int rings = static_cast<int>(std::ceil(2 * diameters / ring_spacing));
  for (const std::vector<int>& rim : rims_of(surface)) {
    const Ring ring(surface, rim);
    const std::vector<Point> circle = circle_for(surface, rim, ring);
    std::vector<int> last = rim;
    for (int step = 1; step <= rings; ++step) {
      const double radii = 2 * diameters * step / rings;
      const double roundness = (1 - std::cos(pi * std::min(1.0, radii / rounding_length))) / 2;
      std::vector<int> next(rim.size());
      for (int k = 0; k < length(rim); ++k) {
        next[k] = surface.add((1 - roundness) * surface.points[rim[k]] + roundness * circle[k] +
                              (radii * ring.radius()) * ring.normal);
      }
      for (int k = 0; k < length(rim); ++k) {
        const int after = (k + 1) % length(rim);
        surface.triangles.push_back({last[after], last[k], next[k]});
        surface.triangles.push_back({last[after], next[k], next[after]});
      }
      last = next;
    }
  }
}

}  // namespace thetafsi
