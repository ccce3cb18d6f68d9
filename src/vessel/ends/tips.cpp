#include "vessel/ends/tips.hpp"

#include <fmt/format.h>

#include "mesh/disjoint_sets.hpp"
#include "vessel/ends/cut.hpp"
#include "vessel/surface/fields.hpp"

namespace thetafsi {
namespace {

/// In radii of the tube.
constexpr double least_prominence = 2;
constexpr double longest_tip = 2.5;

/// So far behind the cut, a tube has nearly the same area still. A sac has its neck there, or has
/// merged with its parent.
constexpr double shortest_tube = 1.25;
constexpr double narrowest_tube = 0.8;

/// A band is clearly around a tube below this flatness.
constexpr double flattest_tip_collar = 0.2;

/// Half way between two openings, there is a summit that no plane cuts off.
constexpr int most_attempts = 3;

struct Summit {
  int point;
  /// Above the pass that leads to a higher one.
  double prominence;
};

std::vector<double> distances_from(const Surface& surface, const Lists& neighbours,
                                   const std::vector<int>& sources) {
  std::vector<double> distances(neighbours.size(), Box::huge);
  for (const int point : sources) distances[point] = 0;
  limit_slope(distances, surface, neighbours, 1);
  return distances;
}

std::vector<Summit> summits_of(const std::vector<double>& heights, const Lists& neighbours) {
  std::vector<int> order(heights.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return heights[a] > heights[b]; });
  std::vector<int> rank(order.size());
  for (int k = 0; k < length(order); ++k) rank[order[k]] = k;
  std::vector<Summit> summits{{order.front(), heights[order.front()]}};
  // By rank, so that the root of a set is its summit.
  DisjointSets hills(order.size());
  for (const int point : order) {
    for (const int other : neighbours[point]) {
      if (rank[other] > rank[point]) continue;
      const int own = hills.root(rank[point]);
      const int theirs = hills.root(rank[other]);
      const int lower = order[std::max(own, theirs)];
      if (own != theirs && lower != point)
        summits.push_back({lower, heights[lower] - heights[point]});
      hills.unite(own, theirs);
    }
  }
  return summits;
}

std::optional<Cut> cut_below(const Summit& summit, Vicinity& vicinity,
                             const std::vector<int>& rim_of) {
  const Surface& surface = vicinity.surface;
  const Point tip = surface.points[summit.point];
  const double edge = surface.edge_length(vicinity.fans[summit.point].front(), 0);
  int attempts = 0;
  for (double from = std::max(edge, summit.prominence / 500); 1.5 * from < summit.prominence;
       from *= 1.25) {
    const std::vector<int> band = vicinity.band({summit.point}, from, 1.5 * from);
    const Collar collar(surface, band);
    if (collar.flatness > flattest_tip_collar) continue;
    const Point axis = std::copysign(1.0, dot(collar.axis, tip - collar.centre)) * collar.axis;
    std::vector<double> distances;
    distances.reserve(band.size());
    for (const int t : band)
      distances.push_back(norm(across(surface.centre(t) - collar.centre, axis)));
    const double radius = median_of(distances);
    if (summit.prominence < least_prominence * radius) break;
    std::optional<Cut> cut =
        find_cut(vicinity, rim_of, {summit.point}, axis, radius, longest_tip * radius);
    if (cut && cut->section.radius() > radius / 2) {
      const Point behind = cut->section.centre - (shortest_tube * cut->section.radius()) * axis;
      const std::optional<Cut> deeper =
          cut_at(vicinity, rim_of, {summit.point}, behind, axis, radius);
      if (deeper && deeper->section.area > narrowest_tube * cut->section.area) return cut;
    }
    if (++attempts == most_attempts) break;
  }
  return std::nullopt;
}

}  // namespace

void open_tips(Surface& surface, Notes& notes) {
  const Lists neighbours = neighbours_of_points(surface);
  const Lists rims = rims_of(surface);
  std::vector<int> sources;
  for (const std::vector<int>& rim : rims) sources.insert(sources.end(), rim.begin(), rim.end());
  std::vector<Summit> summits;
  if (sources.empty()) {
    // The farthest point from any other is a tip.
    summits = {summits_of(distances_from(surface, neighbours, {0}), neighbours).front()};
    sources = {summits.front().point};
  }
  const std::vector<Summit> others =
      summits_of(distances_from(surface, neighbours, sources), neighbours);
  for (Summit& source : summits) source.prominence = others.front().prominence;
  summits.insert(summits.end(), others.begin(), others.end());

  Vicinity vicinity(surface);
  const std::vector<int> rim_of = rims_of_points(surface, rims);
  std::vector<Cut> cuts;
  for (const Summit& summit : summits) {
    if (std::optional<Cut> cut = cut_below(summit, vicinity, rim_of)) {
      notes.push_back(fmt::format("took the blind end at {} for an opening, and cut {:.2g} off it",
                                  describe(cut->section.centre, 3), cut->depth));
      cuts.push_back(std::move(*cut));
    }
  }
  make_cuts(surface, cuts);
}

}  // namespace thetafsi
