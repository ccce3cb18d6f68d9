#include "vessel/ends/caps.hpp"

#include <fmt/format.h>

#include "vessel/ends/cut.hpp"
#include "vessel/surface/repair.hpp"
#include "vessel/surface/ring.hpp"

namespace thetafsi {
namespace {

/// A patch's triangles lean from its mean by 15 degrees at most.
constexpr double patch_cosine = 0.966;
/// An ellipse of axes 5 to 1 has about this roundness.
constexpr double least_cap_roundness = 0.45;
/// A cap is turned from the tube's axis by 65 degrees at most.
constexpr double least_cap_cosine = 0.42;
/// The collar of a flat spot on a round tip is a cone, and no tube.
constexpr double flattest_cap_collar = 0.4;

/// In radii of the cap.
constexpr double fringe_width = 0.5;

/// Of about 90 degrees, as two faces of an image are. The two caps of a short tube are not.
bool are_at_an_angle(const Surface& surface, int first, int second) {
  return std::abs(dot(unit(surface.area_vector(first)), unit(surface.area_vector(second)))) < 0.5;
}

class Patches {
 public:
  explicit Patches(const Surface& surface)
      : surface_(surface),
        neighbours_(neighbours_of_triangles(surface)),
        vicinity_(surface),
        rim_of_(rims_of_points(surface, rims_of(surface))),
        patch_of_(surface.triangles.size(), -1) {}

  /// The flat patch around a triangle; empty if an earlier patch has it.
  std::vector<int> grow(int seed) {
    if (patch_of_[seed] >= 0) return {};
    std::vector<int> patch{patch_of_[seed] = seed};
    Point sum = surface_.area_vector(seed);
    for (std::size_t next = 0; next < patch.size(); ++next) {
      for (const int t : neighbours_[patch[next]]) {
        if (t < 0 || patch_of_[t] >= 0) continue;
        if (dot(unit(surface_.area_vector(t)), unit(sum)) < patch_cosine && !has_no_normal(t))
          continue;
        patch_of_[t] = seed;
        patch.push_back(t);
        sum += surface_.area_vector(t);
      }
    }
    return patch;
  }

  /// If the patch is a cap, the triangles right around it; or else none.
  std::vector<int> fringe_of_cap(const std::vector<int>& patch) {
    const auto is_inside = [&](int t) { return t >= 0 && patch_of_[t] == patch.front(); };
    std::vector<int> border;
    std::vector<std::array<Point, 2>> edges;
    for (const int t : patch) {
      for (int k = 0; k < 3; ++k) {
        if (is_inside(neighbours_[t][k])) continue;
        if (neighbours_[t][k] == open_edge) return {};
        border.push_back(surface_.triangles[t][k]);
        edges.push_back({surface_.corners(t)[(k + 1) % 3], surface_.corners(t)[k]});
      }
    }
    if (length(edges) < 5) return {};
    const Ring ring(edges);
    if (!(ring.roundness() > least_cap_roundness)) return {};
    std::vector<int> band = vicinity_.band(border, 0, ring.radius());
    band.erase(std::remove_if(band.begin(), band.end(), is_inside), band.end());
    const Collar collar(surface_, band);
    const bool is_cap = collar.flatness < flattest_cap_collar &&
                        std::abs(dot(collar.axis, ring.normal)) > least_cap_cosine &&
                        dot(collar.centre - ring.centre, ring.normal) < 0 &&
                        can_be_cut_off(border, ring);
    return is_cap ? vicinity_.band(border, 0, fringe_width * ring.radius()) : std::vector<int>();
  }

 private:
  /// A flat spot in a corner may have the collar of a cap, but more than a cap lies beyond its
  /// plane.
  [[nodiscard]] bool can_be_cut_off(const std::vector<int>& border, const Ring& ring) const {
    double lowest = 0;
    for (const int point : border)
      lowest = std::min(lowest, dot(surface_.points[point] - ring.centre, ring.normal));
    const Point origin = ring.centre + (lowest - ring.radius() / 4) * ring.normal;
    return cut_at(vicinity_, rim_of_, border, origin, ring.normal, ring.radius()).has_value();
  }

  /// Rounding decides where the normal of a sliver points.
  [[nodiscard]] bool has_no_normal(int t) const {
    const double longest = std::max(
        {surface_.edge_length(t, 0), surface_.edge_length(t, 1), surface_.edge_length(t, 2)});
    return norm(surface_.area_vector(t)) <= 1e-4 * longest * longest;
  }

  const Surface& surface_;
  std::vector<std::array<int, 3>> neighbours_;
  Vicinity vicinity_;
  std::vector<int> rim_of_;
  /// By its seed.
  std::vector<int> patch_of_;
};

}  // namespace

bool remove_flat_caps(Surface& surface, Notes& notes) {
  std::vector<std::pair<double, int>> seeds(surface.triangles.size());
  for (int t = 0; t < length(seeds); ++t) seeds[t] = {-norm(surface.area_vector(t)), t};
  std::sort(seeds.begin(), seeds.end());
  std::vector<bool> is_kept(seeds.size(), true);
  std::vector<int> fringe_of(seeds.size(), -1);
  int caps = 0;
  Patches patches(surface);
  for (const auto& seed : seeds) {
    const std::vector<int> patch = patches.grow(seed.second);
    if (length(patch) < 3) continue;
    const std::vector<int> fringe = patches.fringe_of_cap(patch);
    if (fringe.empty()) continue;
    for (const int t : patch) is_kept[t] = false;
    // An end at an edge of the image has two caps, which make one opening.
    for (const int t : fringe) {
      if (fringe_of[t] >= 0 && are_at_an_angle(surface, patch.front(), fringe_of[t]))
        is_kept[t] = false;
      fringe_of[t] = patch.front();
    }
    ++caps;
  }
  if (caps == 0) return false;
  surface.keep(is_kept);
  tidy(surface);
  notes.push_back(fmt::format("took {} flat cap(s) for openings", caps));
  return true;
}

}  // namespace thetafsi
