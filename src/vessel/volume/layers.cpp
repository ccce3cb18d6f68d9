#include "vessel/volume/layers.hpp"

#include <fmt/format.h>

#include <numeric>

#include "vessel/surface/fields.hpp"
#include "vessel/surface/surface_tree.hpp"
#include "vessel/volume/extrusion.hpp"

namespace thetafsi {
namespace {

/// The depth of the boundary layers: at most, in radii and in edges of the surface.
constexpr double deepest_in_radii = 0.3;
constexpr double deepest_in_edges = 0.6;
/// From one layer to the next.
constexpr double least_layer_growth = 1.5;
constexpr double usual_layer_growth = 2.2;
constexpr double most_layer_growth = 3;
/// From the first layer to the last, if that is less.
constexpr double least_whole_growth = 8;
constexpr int most_automatic_layers = 5;
/// In radii. Only wrong units would ask for less.
constexpr double thinnest_first_layer = 0.003;

/// Two walls that meet are thinned to this share. Past that they overlap, which changes their
/// stiffness less.
constexpr double thinnest_for_room = 0.6;
constexpr double thinning_factor = 0.85;
constexpr int most_room_searches = 25;

/// Of the share of a thickness that is kept, from one point to the next.
constexpr double steepest_thinning = 0.25;

std::vector<double> deepest_layers(const LumenSurface& lumen) {
  const Lists neighbours = neighbours_of_points(lumen);
  std::vector<double> depths = mean_edge_lengths(lumen, neighbours);
  blur(depths, neighbours, 2);
  for (int point = 0; point < length(depths); ++point)
    depths[point] =
        std::min(deepest_in_edges * depths[point], deepest_in_radii * lumen.radii[point]);
  return depths;
}

/// In thicknesses of the first.
double depth_of(int layers, double growth) {
  return (std::pow(growth, layers) - 1) / (growth - 1);
}

std::vector<double> shares_for(int count, double depth) {
  double low = std::min(least_layer_growth, std::pow(least_whole_growth, 1.0 / count));
  double high = most_layer_growth;
  for (int k = 0; k < 20; ++k)
    (depth_of(count, (low + high) / 2) < depth ? low : high) = (low + high) / 2;
  std::vector<double> shares;
  for (int layer = 0; layer <= count; ++layer)
    shares.push_back(depth_of(layer, low) / depth_of(count, low));
  return shares;
}

/// Extrudes, and thins the points that `in_the_way` names until it names none.
template <class InTheWay>
std::vector<Point> extrude_into_room(const LumenSurface& lumen, Towards side,
                                     const std::vector<double>& nominal, std::vector<double> kept,
                                     const InTheWay& in_the_way) {
  const Lists neighbours = neighbours_of_points(lumen);
  for (int search = 0;; ++search) {
    std::vector<double> thicknesses = nominal;
    for (int point = 0; point < length(kept); ++point) {
      double share = kept[point];
      for (const int other : neighbours[point])
        share = std::min(share, kept[other] + steepest_thinning);
      thicknesses[point] *= share;
    }
    std::vector<Point> offsets = extrude(lumen, side, thicknesses);
    const std::vector<int> points = in_the_way(offset_surface(lumen, offsets), kept);
    if (points.empty()) return offsets;
    if (search == most_room_searches) {
      throw SurfaceDefect(
          lumen, lumen.points[points.front()],
          side == Towards::lumen ? "the lumen is too flat for boundary layers"
                                 : "two branches touch, and leave no room for a wall",
          side == Towards::lumen ? "mend the segmentation there, or give --boundary-layers 0"
                                 : "part them in the segmentation, or give --rigid");
    }
    for (const int point : points) kept[point] *= thinning_factor;
  }
}

void note_thinning(const LumenSurface& lumen, const std::vector<double>& kept, Notes& notes) {
  const std::vector<double> areas = point_areas(lumen);
  const auto percent_below = [&](double share) {
    double below = 0;
    for (int point = 0; point < length(kept); ++point)
      below += kept[point] < share ? areas[point] : 0;
    return 100 * below / std::accumulate(areas.begin(), areas.end(), 0.0);
  };
  const auto thinnest = std::min_element(kept.begin(), kept.end());
  if (*thinnest >= 0.9) return;
  notes.push_back(
      fmt::format("thinned the wall where it has no room: to under 90% of its thickness on {:.2f}% "
                  "of the area, "
                  "to under half on {:.2f}%, and to {:.0f}% at {}",
                  percent_below(0.9), percent_below(0.5), 100 * *thinnest,
                  describe(lumen.points[thinnest - kept.begin()], 3)));
}

}  // namespace

int boundary_layers_for(const LumenSurface& lumen, double first) {
  const std::vector<double> depths = deepest_layers(lumen);
  const std::vector<double> areas = point_areas(lumen);
  const double depth = std::inner_product(depths.begin(), depths.end(), areas.begin(), 0.0) /
                       std::accumulate(areas.begin(), areas.end(), 0.0);
  int count = 2;
  while (count < most_automatic_layers &&
         first * depth_of(count, usual_layer_growth) < 0.75 * depth)
    ++count;
  return count;
}

Prisms boundary_layers(const LumenSurface& lumen, int count, double first) {
  if (count == 0) return {};
  std::vector<double> depths = deepest_layers(lumen);
  first = std::max(first, thinnest_first_layer * median_of(lumen.radii));
  // Too few layers to reach the core are better a little thick than far too shallow.
  for (double& depth : depths)
    depth = std::min(depth, 2 * first * depth_of(count, most_layer_growth));
  Prisms layers;
  layers.offsets = extrude_into_room(
      lumen, Towards::lumen, depths, std::vector(depths.size(), 1.0),
      [](const Surface& inner, const std::vector<double>&) { return self_crossings(inner); });
  for (const Point& offset : layers.offsets)
    layers.shares.push_back(shares_for(count, norm(offset) / first));
  return layers;
}

Wall wall_layers(const LumenSurface& lumen, int count, const std::vector<double>& nominal,
                 Notes& notes) {
  const SurfaceTree tree(lumen);
  std::vector<double> room(nominal.size(), 1.0);
  for (int point = 0; point < length(room); ++point) {
    const Point start = lumen.points[point] + (0.01 * nominal[point]) * lumen.normals[point];
    const auto gap = tree.reach(start, lumen.normals[point], SurfaceTree::Passage::into_the_lumen);
    if (gap) room[point] = std::min(1.0, 0.9 * *gap / nominal[point]);
  }
  const auto in_the_way = [&tree](const Surface& outer, const std::vector<double>& kept) {
    std::vector<int> points = crossings(outer, tree);
    for (const int point : self_crossings(outer)) {
      if (thinning_factor * kept[point] > thinnest_for_room &&
          std::count(points.begin(), points.end(), point) == 0)
        points.push_back(point);
    }
    return points;
  };
  Wall wall;
  wall.offsets = extrude_into_room(lumen, Towards::tissue, nominal, room, in_the_way);
  std::vector<double> shares;
  for (int layer = 0; layer <= count; ++layer) shares.push_back(1.0 * layer / count);
  wall.shares.assign(nominal.size(), shares);
  for (int point = 0; point < length(nominal); ++point)
    wall.kept.push_back(dot(wall.offsets[point], lumen.normals[point]) / nominal[point]);
  note_thinning(lumen, wall.kept, notes);
  return wall;
}

}  // namespace thetafsi
