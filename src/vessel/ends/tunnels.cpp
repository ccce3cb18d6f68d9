#include "vessel/ends/tunnels.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "vessel/ends/collar.hpp"
#include "vessel/ends/holes.hpp"

namespace thetafsi {
namespace {

/// The radii of the patches that are searched, in typical edges. The smallest that holds a handle
/// changes the surface least.
constexpr std::array<double, 5> patch_radii{2, 3, 4.5, 6.5, 9};

/// By Euler's formula.
int handle_count(const Surface& surface) {
  const Lists rims = rims_of(surface);
  int edge_uses = 3 * length(surface.triangles);
  for (const std::vector<int>& rim : rims) edge_uses += length(rim);
  const int euler = length(surface.points) - edge_uses / 2 + length(surface.triangles);
  return (2 - length(rims) - euler) / 2;
}

/// The border of a patch, as the rim that it would leave: if that is one loop, around a handle.
std::vector<int> border_around_handle(const Surface& surface, const std::vector<int>& patch) {
  std::set<int> points;
  std::set<std::pair<int, int>> edges;
  for (const int t : patch) {
    const auto [a, b, c] = surface.triangles[t];
    points.insert({a, b, c});
    edges.insert({{a, b}, {b, c}, {c, a}});
  }
  std::map<int, int> next;
  for (const auto& [start, end] : edges) {
    if (edges.count({end, start}) == 0 && !next.emplace(end, start).second) return {};
  }
  const int euler = length(points) - (length(edges) + length(next)) / 2 + length(patch);
  if (euler >= 0 || next.empty()) return {};
  std::vector<int> border{next.begin()->first};
  while (next.at(border.back()) != border.front()) border.push_back(next.at(border.back()));
  return border.size() == next.size() ? border : std::vector<int>();
}

/// Adds the places of those that it closed.
void close_tunnels_within(double radius, Surface& surface, std::vector<Point>& places) {
  Vicinity vicinity(surface);
  std::vector<bool> is_kept(surface.triangles.size(), true);
  std::vector<bool> is_searched(surface.points.size());
  Lists borders;
  for (int seed = 0; seed < length(is_searched); ++seed) {
    if (is_searched[seed]) continue;
    for (const int t : vicinity.band({seed}, 0, radius / 4)) {
      for (const int corner : surface.triangles[t]) is_searched[corner] = true;
    }
    const std::vector<int> patch = vicinity.band({seed}, 0, radius);
    if (!std::all_of(patch.begin(), patch.end(), [&](int t) { return is_kept[t]; })) continue;
    std::vector<int> border = border_around_handle(surface, patch);
    if (border.empty()) continue;
    for (const int t : patch) is_kept[t] = false;
    borders.push_back(std::move(border));
    places.push_back(surface.points[seed]);
  }
  for (const std::vector<int>& border : borders) close_with_fan(surface, border);
  is_kept.resize(surface.triangles.size(), true);
  surface.keep(is_kept);
}

}  // namespace

void close_tunnels(Surface& surface, Notes& notes) {
  std::vector<Point> places;
  for (const double radius : patch_radii) {
    if (handle_count(surface) == 0) break;
    close_tunnels_within(radius * surface.median_edge_length(), surface, places);
  }
  if (places.empty()) return;
  notes.push_back(fmt::format("closed {} tiny tunnel(s), the first at {}", places.size(),
                              describe(places.front(), 3)));
}

}  // namespace thetafsi
