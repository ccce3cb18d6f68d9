#include "vessel/surface/repair.hpp"

#include <fmt/format.h>

#include <map>

#include "mesh/disjoint_sets.hpp"
#include "vessel/surface/ring.hpp"

namespace thetafsi {
namespace {

/// Points of open edges that are closer than this share of a typical edge are one point.
constexpr double crack_width = 0.01;

/// A piece with more than this share of the largest one's area is no speck of the segmentation.
constexpr double largest_island = 0.25;

/// Renumbers the corners, and drops triangles that have collapsed or repeat. Returns how many
/// repeated.
int merge_points(Surface& surface, DisjointSets& points) {
  std::vector<std::pair<Triangle, int>> sorted;
  for (int t = 0; t < length(surface.triangles); ++t) {
    for (int& corner : surface.triangles[t]) corner = points.root(corner);
    Triangle key = surface.triangles[t];
    std::sort(key.begin(), key.end());
    if (key[0] != key[1] && key[1] != key[2]) sorted.emplace_back(key, t);
  }
  std::sort(sorted.begin(), sorted.end());
  std::vector<bool> is_kept(surface.triangles.size());
  for (int k = 0; k < length(sorted); ++k)
    is_kept[sorted[k].second] = k == 0 || sorted[k].first != sorted[k - 1].first;
  surface.keep(is_kept);
  return length(sorted) - length(surface.triangles);
}

int merge_equal_points(Surface& surface) {
  surface.drop_unused_points();
  std::vector<std::pair<std::array<double, 3>, int>> sorted(surface.points.size());
  for (int k = 0; k < length(sorted); ++k) sorted[k] = {surface.points[k], k};
  std::sort(sorted.begin(), sorted.end());
  DisjointSets points(sorted.size());
  for (int k = 1; k < length(sorted); ++k) {
    if (sorted[k].first == sorted[k - 1].first)
      points.unite(sorted[k].second, sorted[k - 1].second);
  }
  return merge_points(surface, points);
}

std::vector<int> points_of_open_edges(const Surface& surface) {
  const auto neighbours = neighbours_of_triangles(surface);
  std::vector<bool> is_open(surface.points.size());
  for (int t = 0; t < length(neighbours); ++t) {
    for (int k = 0; k < 3; ++k) {
      if (neighbours[t][k] != open_edge) continue;
      is_open[surface.triangles[t][k]] = is_open[surface.triangles[t][(k + 1) % 3]] = true;
    }
  }
  std::vector<int> points;
  for (int point = 0; point < length(is_open); ++point) {
    if (is_open[point]) points.push_back(point);
  }
  return points;
}

/// Returns how many triangles then repeat.
int close_cracks(Surface& surface) {
  const double width = crack_width * surface.median_edge_length();
  const Lists neighbours = neighbours_of_points(surface);
  // Points that are close are so along any direction. This one is askew to voxels and planes.
  const Point askew = unit({{1, std::sqrt(2), std::sqrt(5)}});
  std::vector<std::pair<double, int>> sorted;
  for (const int point : points_of_open_edges(surface))
    sorted.emplace_back(dot(surface.points[point], askew), point);
  std::sort(sorted.begin(), sorted.end());
  DisjointSets points(surface.points.size());
  for (auto first = sorted.begin(); first != sorted.end(); ++first) {
    const int a = first->second;
    for (auto other = first + 1; other != sorted.end() && other->first < first->first + width;
         ++other) {
      const int b = other->second;
      if (norm(surface.points[a] - surface.points[b]) < width &&
          !std::binary_search(neighbours[a].begin(), neighbours[a].end(), b))
        points.unite(a, b);
    }
  }
  return merge_points(surface, points);
}

/// That leaves small holes, and cuts fins off. Returns how many triangles it dropped.
int drop_crowded_triangles(Surface& surface) {
  std::vector<bool> is_kept;
  for (const auto& neighbours : neighbours_of_triangles(surface))
    is_kept.push_back(std::count(neighbours.begin(), neighbours.end(), crowded_edge) == 0);
  surface.keep(is_kept);
  return length(is_kept) - length(surface.triangles);
}

/// Gives each fan of triangles around a point its own copy of the point.
void part_fans(Surface& surface) {
  const auto neighbours = neighbours_of_triangles(surface);
  DisjointSets corners(3 * neighbours.size());
  for (int t = 0; t < length(neighbours); ++t) {
    for (const int other : neighbours[t]) {
      for (int k = 0; other > t && k < 9; ++k) {
        if (surface.triangles[t][k / 3] == surface.triangles[other][k % 3])
          corners.unite(3 * t + k / 3, 3 * other + k % 3);
      }
    }
  }
  const std::vector<int> labels = corners.labels();
  std::vector<Point> points;
  for (int k = 0; k < length(labels); ++k) {
    int& corner = surface.triangles[k / 3][k % 3];
    if (labels[k] == length(points)) points.push_back(surface.points[corner]);
    corner = labels[k];
  }
  surface.points = std::move(points);
}

/// Returns how many pieces it dropped.
int keep_largest_piece(Surface& surface) {
  const auto neighbours = neighbours_of_triangles(surface);
  DisjointSets pieces(neighbours.size());
  for (int t = 0; t < length(neighbours); ++t) {
    for (const int other : neighbours[t]) pieces.unite(t, std::max(other, t));
  }
  std::map<int, double> areas;
  for (int t = 0; t < length(neighbours); ++t)
    areas[pieces.root(t)] += norm(surface.area_vector(t));
  const auto largest = *std::max_element(areas.begin(), areas.end(),
                                         [](auto a, auto b) { return a.second < b.second; });
  for (const auto& [first, area] : areas) {
    if (first == largest.first || area <= largest_island * largest.second) continue;
    throw SurfaceDefect(
        surface, surface.centre(first),
        fmt::format("a second piece, with {:.0f}% of the first one's area, lies",
                    100 * area / largest.second),
        "join the two in the segmentation, or keep only the lumen of one vessel in the file");
  }
  std::vector<bool> is_kept(neighbours.size());
  for (int t = 0; t < length(neighbours); ++t) is_kept[t] = pieces.root(t) == largest.first;
  surface.keep(is_kept);
  return length(areas) - 1;
}

bool has_directed_edge(const Triangle& triangle, int start, int end) {
  for (int k = 0; k < 3; ++k) {
    if (triangle[k] == start && triangle[(k + 1) % 3] == end) return true;
  }
  return false;
}

/// With its holes closed. It is negative if the triangles face inwards.
double enclosed_volume(const Surface& surface) {
  const Point origin = surface.points.front();
  double volume = 0;
  for (int t = 0; t < length(surface.triangles); ++t)
    volume += dot(surface.centre(t) - origin, surface.area_vector(t)) / 3;
  for (const std::vector<int>& rim : rims_of(surface)) {
    const Ring ring(surface, rim);
    volume += ring.area * dot(ring.centre - origin, ring.normal) / 3;
  }
  return volume;
}

/// Returns how many triangles it turned.
int face_outwards(Surface& surface) {
  const std::vector<Triangle> given = surface.triangles;
  const auto neighbours = neighbours_of_triangles(surface);
  std::vector<bool> is_settled(given.size());
  std::vector<int> queue{0};
  is_settled[0] = true;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const Triangle own = surface.triangles[queue[next]];
    for (const int t : neighbours[queue[next]]) {
      if (t < 0) continue;
      Triangle& other = surface.triangles[t];
      const bool is_opposed = has_directed_edge(other, own[0], own[1]) ||
                              has_directed_edge(other, own[1], own[2]) ||
                              has_directed_edge(other, own[2], own[0]);
      if (is_opposed && is_settled[t]) {
        throw SurfaceDefect(surface, surface.centre(t),
                            "the surface is twisted, so that its inside meets its outside",
                            "export it from the segmentation again");
      }
      if (is_opposed) std::swap(other[1], other[2]);
      if (!is_settled[t]) queue.push_back(t);
      is_settled[t] = true;
    }
  }
  const bool is_inside_out = enclosed_volume(surface) < 0;
  int turned = 0;
  for (int t = 0; t < length(given); ++t) {
    if (is_inside_out) std::swap(surface.triangles[t][1], surface.triangles[t][2]);
    if (surface.triangles[t] != given[t]) ++turned;
  }
  return turned;
}

}  // namespace

void repair(Surface& surface, Notes& notes) {
  const Surface given = surface;
  const auto note = [&](int count, const char* text) {
    if (surface.triangles.empty()) {
      throw SurfaceDefect(given, given.centre(0), "the triangles make no surface",
                          "export it from the segmentation again");
    }
    if (count > 0) notes.push_back(fmt::format(fmt::runtime(text), count));
  };
  int repeats = merge_equal_points(surface);
  const int distinct_points = length(surface.points);
  if (distinct_points > 0) repeats += close_cracks(surface);
  note(distinct_points - length(surface.points),
       "merged {} point(s) that nearly coincided, to close cracks");
  note(repeats, "dropped {} triangle(s) that were listed twice");
  note(drop_crowded_triangles(surface), "dropped {} triangle(s) at edges with more than two");
  part_fans(surface);
  note(keep_largest_piece(surface), "dropped {} stray piece(s) that did not touch the vessel");
  note(face_outwards(surface), "turned {} triangle(s) that faced inwards");
}

void tidy(Surface& surface) {
  part_fans(surface);
  keep_largest_piece(surface);
}

}  // namespace thetafsi
