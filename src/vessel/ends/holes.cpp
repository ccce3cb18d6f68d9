#include "vessel/ends/holes.hpp"

#include <fmt/format.h>

#include "vessel/ends/collar.hpp"
#include "vessel/surface/ring.hpp"
#include "vessel/surface/surface_tree.hpp"

namespace thetafsi {
namespace {

/// A pinhole's diameter over the lumen's, at most.
constexpr double widest_pinhole = 0.5;

bool is_end_of_tube(Vicinity& vicinity, const std::vector<int>& rim, const Ring& ring) {
  const Collar collar(vicinity.surface, vicinity.band(rim, 0, ring.radius() / 2));
  // A slit along a thin tube has a collar that goes around the tube too, but another axis.
  return length(rim) > 3 && collar.is_tube() && std::abs(dot(collar.axis, ring.normal)) > 0.25;
}

}  // namespace

void close_with_fan(Surface& surface, const std::vector<int>& rim) {
  const int hub = surface.add(Ring(surface, rim).centre);
  for (int k = 0; k < length(rim); ++k)
    surface.triangles.push_back({rim[(k + 1) % length(rim)], rim[k], hub});
}

void fill_pinholes(Surface& surface, Notes& notes) {
  Lists holes;
  Vicinity vicinity(surface);
  for (const std::vector<int>& rim : rims_of(surface)) {
    if (!is_end_of_tube(vicinity, rim, Ring(surface, rim))) holes.push_back(rim);
  }
  if (holes.empty()) return;
  std::vector<Ring> rings;
  const SurfaceTree tree(surface);
  for (const std::vector<int>& hole : holes) {
    const Ring& ring = rings.emplace_back(surface, hole);
    const double width = 2 * ring.radius();
    const auto lumen = tree.reach(ring.centre - (width / 2) * ring.normal, -1 * ring.normal,
                                  SurfaceTree::Passage::out_of_the_lumen);
    if (length(hole) <= 6 || !lumen || width < widest_pinhole * (*lumen + width / 2)) continue;
    throw SurfaceDefect(
        surface, ring.centre, fmt::format("the vessel's side has a hole {:.3g} wide", width),
        "close it, or if a branch leaves there, keep a stub of it as long as its radius");
  }
  for (const std::vector<int>& hole : holes) close_with_fan(surface, hole);
  const Ring& widest = *std::max_element(rings.begin(), rings.end(),
                                         [](auto& a, auto& b) { return a.area < b.area; });
  notes.push_back(fmt::format("closed {} pinhole(s), the widest of {:.2g} at {}", holes.size(),
                              2 * widest.radius(), describe(widest.centre, 3)));
}

}  // namespace thetafsi
