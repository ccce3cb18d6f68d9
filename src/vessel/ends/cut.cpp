#include "vessel/ends/cut.hpp"

#include <map>
#include <set>

namespace thetafsi {
namespace {

/// In radii of the tube.
constexpr double search_step = 0.125;
constexpr double farthest_cut = 6;

/// The area's growth over a step, where the wall leans from the axis by 6 degrees.
constexpr double settled_growth = 1.025;

using CutEdge = std::pair<int, int>;

/// Where an edge from a kept point to one beyond meets the plane.
Point crossing_of(const Surface& surface, const CutEdge& edge, const Point& origin,
                  const Point& normal) {
  const Point start = surface.points[edge.first];
  const Point along = surface.points[edge.second] - start;
  return start + (dot(origin - start, normal) / dot(along, normal)) * along;
}

}  // namespace

std::optional<Cut> cut_at(const Vicinity& vicinity, const std::vector<int>& rim_of,
                          const std::vector<int>& end, const Point& origin, const Point& normal,
                          double radius) {
  const Surface& surface = vicinity.surface;
  const auto height = [&](int point) { return dot(surface.points[point] - origin, normal); };
  std::set<int> beyond(end.begin(), end.end());
  // The section runs through each triangle from where its edges leave to where they come back.
  std::map<CutEdge, CutEdge> next;
  double depth = 0;
  for (std::vector<int> open = end; !open.empty();) {
    const int point = open.back();
    open.pop_back();
    depth = std::max(depth, height(point));
    if (norm(surface.points[point] - surface.points[end.front()]) > farthest_cut * radius)
      return std::nullopt;
    if (rim_of[point] >= 0 && rim_of[point] != rim_of[end.front()]) return std::nullopt;
    for (const int t : vicinity.fans[point]) {
      std::optional<CutEdge> leaving;
      CutEdge returning;
      for (int k = 0; k < 3; ++k) {
        const int a = surface.triangles[t][k];
        const int b = surface.triangles[t][(k + 1) % 3];
        if (height(a) > 0 && beyond.insert(a).second) open.push_back(a);
        if (height(a) <= 0 && height(b) > 0) leaving = {a, b};
        if (height(a) > 0 && height(b) <= 0) returning = {b, a};
      }
      if (leaving) next[*leaving] = returning;
    }
  }
  if (next.empty()) return std::nullopt;
  std::vector<std::array<Point, 2>> edges;
  auto link = next.begin();
  do {
    edges.push_back({crossing_of(surface, link->first, origin, normal),
                     crossing_of(surface, link->second, origin, normal)});
    link = next.find(link->second);
  } while (link != next.begin() && link != next.end());
  Ring section(edges);
  if (link == next.end() || edges.size() < next.size() || dot(section.normal, normal) < 0.5)
    return std::nullopt;
  section.normal = normal;
  return Cut{section, {beyond.begin(), beyond.end()}, depth};
}

std::optional<Cut> find_cut(const Vicinity& vicinity, const std::vector<int>& rim_of,
                            const std::vector<int>& end, const Point& normal, double radius,
                            double search) {
  const std::vector<Point>& points = vicinity.surface.points;
  const Point last = points[*std::min_element(end.begin(), end.end(), [&](int a, int b) {
    return dot(points[a], normal) < dot(points[b], normal);
  })];
  std::optional<Cut> first;
  std::optional<Cut> before;
  // The start is just enough to take all of a flat rim off.
  for (double back = 1e-6 * radius; back < search + 2 * search_step * radius;
       back += search_step * radius) {
    std::optional<Cut> cut = cut_at(vicinity, rim_of, end, last - back * normal, normal, radius);
    if (cut && before && cut->section.area < settled_growth * before->section.area) {
      before->is_settled = true;
      return before;
    }
    if (!first) first = cut;
    before = std::move(cut);
  }
  return first;
}

int make_cuts(Surface& surface, const std::vector<Cut>& cuts) {
  const Lists fans = triangles_of_points(surface);
  std::vector<bool> is_kept(surface.triangles.size(), true);
  int made = 0;
  for (const Cut& cut : cuts) {
    std::set<int> touched;
    for (const int point : cut.beyond) touched.insert(fans[point].begin(), fans[point].end());
    if (!std::all_of(touched.begin(), touched.end(), [&](int t) { return is_kept[t]; })) continue;
    ++made;
    std::map<CutEdge, int> crossings;
    const auto crossing = [&](const CutEdge& edge) {
      const auto [entry, is_new] = crossings.emplace(edge, length(surface.points));
      if (is_new) surface.add(crossing_of(surface, edge, cut.section.centre, cut.section.normal));
      return entry->second;
    };
    const auto stays = [&](int point) {
      return !std::binary_search(cut.beyond.begin(), cut.beyond.end(), point);
    };
    for (const int t : touched) {
      is_kept[t] = false;
      std::vector<int> rest;
      for (int k = 0; k < 3; ++k) {
        const int a = surface.triangles[t][k];
        const int b = surface.triangles[t][(k + 1) % 3];
        if (stays(a)) rest.push_back(a);
        if (stays(a) != stays(b))
          rest.push_back(crossing(stays(a) ? CutEdge{a, b} : CutEdge{b, a}));
      }
      for (int k = 2; k < length(rest); ++k) {
        surface.triangles.push_back({rest[0], rest[k - 1], rest[k]});
        is_kept.push_back(true);
      }
    }
  }
  surface.keep(is_kept);
  return made;
}

}  // namespace thetafsi
