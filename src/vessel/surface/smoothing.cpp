#include "vessel/surface/smoothing.hpp"

#include "vessel/surface/fields.hpp"

namespace thetafsi {
namespace {

/// Between the normals of two triangles, in radians.
constexpr double step_angle = 0.45;
constexpr double groove_angle = 0.7;
constexpr double spike_angle = 1;

/// Of the length of all edges. A smooth vessel has sharp grooves only in its forks.
constexpr double staircase_share = 0.015;

constexpr double taubin_factor = 0.6;
constexpr int most_rounding_passes = 30;

enum class Folds { grooves, all };

/// Calls `visit(triangle, edge)` for the edges where the surface folds by more than `angle`.
template <class Visit>
void for_each_fold(const Surface& surface, const std::vector<std::array<int, 3>>& neighbours,
                   Folds folds, double angle, const Visit& visit) {
  for (int t = 0; t < length(neighbours); ++t) {
    const Point normal = unit(surface.area_vector(t));
    for (int k = 0; k < 3; ++k) {
      const int other = neighbours[t][k];
      if (other > t && dot(normal, unit(surface.area_vector(other))) < std::cos(angle) &&
          (folds == Folds::all || dot(normal, surface.centre(other) - surface.centre(t)) > 0))
        visit(t, k);
    }
  }
}

/// The points of a rim have only their two neighbours on it.
Lists smoothing_stencils(const Surface& surface) {
  Lists stencils = neighbours_of_points(surface);
  for (const std::vector<int>& rim : rims_of(surface)) {
    for (int k = 0, count = length(rim); k < count; ++k)
      stencils[rim[k]] = {rim[(k + 1) % count], rim[(k + count - 1) % count]};
  }
  return stencils;
}

Point towards_neighbours(const Surface& surface, int point, const std::vector<int>& stencil) {
  Point sum{};
  for (const int other : stencil) sum += surface.points[other] - surface.points[point];
  return (1.0 / length(stencil)) * sum;
}

void round_off(Surface& surface, Folds folds, double angle) {
  const Lists stencils = smoothing_stencils(surface);
  const auto neighbours = neighbours_of_triangles(surface);
  for (int pass = 0; pass < most_rounding_passes; ++pass) {
    std::vector<int> points;
    for_each_fold(surface, neighbours, folds, angle, [&](int t, int k) {
      points.insert(points.end(), {surface.triangles[t][k], surface.triangles[t][(k + 1) % 3]});
    });
    if (points.empty()) return;
    for (const int point : points)
      surface.points[point] += 0.3 * towards_neighbours(surface, point, stencils[point]);
  }
}

}  // namespace

bool has_staircases(const Surface& surface) {
  double all = 0;
  for (int t = 0; t < length(surface.triangles); ++t) {
    for (int k = 0; k < 3; ++k) all += surface.edge_length(t, k) / 2;
  }
  double grooves = 0;
  for_each_fold(surface, neighbours_of_triangles(surface), Folds::grooves, step_angle,
                [&](int t, int k) { grooves += surface.edge_length(t, k); });
  return grooves > staircase_share * all;
}

void smooth(Surface& surface, int passes) {
  const Lists stencils = smoothing_stencils(surface);
  std::vector<Point> moved(surface.points.size());
  for (int half = 0; half < 2 * passes; ++half) {
    const double factor = half % 2 == 0 ? taubin_factor : -taubin_factor;
    for (int point = 0; point < length(moved); ++point)
      moved[point] =
          surface.points[point] + factor * towards_neighbours(surface, point, stencils[point]);
    surface.points.swap(moved);
  }
}

void round_off_grooves(Surface& surface) {
  round_off(surface, Folds::grooves, groove_angle);
}

void flatten_spikes(Surface& surface) {
  round_off(surface, Folds::all, spike_angle);
}

}  // namespace thetafsi
