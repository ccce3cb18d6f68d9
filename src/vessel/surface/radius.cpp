#include "vessel/surface/radius.hpp"

#include "vessel/surface/fields.hpp"
#include "vessel/surface/surface_tree.hpp"

namespace thetafsi {
namespace {

/// A radius changes by at most this much per length along the surface.
constexpr double steepest_taper = 0.6;

/// Of the median.
constexpr double least_radius_share = 0.15;

std::vector<double> half_chords(const Surface& surface, const Lists& neighbours) {
  const SurfaceTree tree(surface);
  const std::vector<Point> normals = blurred_normals(surface, neighbours, 2);
  std::vector<std::optional<double>> chords;
  for (int t = 0; t < length(surface.triangles); ++t) {
    const auto [a, b, c] = surface.triangles[t];
    const Point inward = -1 * unit(normals[a] + normals[b] + normals[c]);
    const bool is_askew = dot(inward, unit(surface.area_vector(t))) > -0.5;
    chords.push_back(
        is_askew ? std::nullopt
                 : tree.reach(surface.centre(t), inward, SurfaceTree::Passage::out_of_the_lumen));
  }
  std::vector<double> radii;
  const Lists fans = triangles_of_points(surface);
  for (const std::vector<int>& around : neighbours) {
    std::vector<double> found;
    for (const int point : around) {
      for (const int t : fans[point]) {
        if (chords[t]) found.push_back(*chords[t] / 2);
      }
    }
    radii.push_back(found.empty() ? Box::huge : median_of(std::move(found)));
  }
  // What is thinner than both the triangles and the vessel is a flaw, and would be meshed
  // endlessly.
  const double least =
      std::min(surface.median_edge_length(), least_radius_share * median_of(radii));
  for (double& radius : radii) radius = std::max(radius, least);
  // That also gives a radius to the points whose rays all left through an opening.
  limit_slope(radii, surface, neighbours, steepest_taper);
  if (radii.front() == Box::huge) {
    throw SurfaceDefect(surface, surface.points.front(), "the surface encloses no lumen",
                        "it must be a tube");
  }
  return radii;
}

}  // namespace

std::vector<double> rough_radii(const Surface& surface) {
  return half_chords(surface, neighbours_of_points(surface));
}

std::vector<double> local_radii(const Surface& surface) {
  const Lists neighbours = neighbours_of_points(surface);
  std::vector<double> radii = half_chords(surface, neighbours);
  std::vector<double> edges = mean_edge_lengths(surface, neighbours);
  for (int k = 0; k < length(radii); ++k) {
    edges[k] /= radii[k];
    radii[k] = std::log(radii[k]);
  }
  // Each pass adds 3/7 of an edge's square to the variance of the blur.
  blur(radii, neighbours, static_cast<int>(7 / (3 * std::pow(median_of(edges), 2))));
  for (double& radius : radii) radius = std::exp(radius);
  return radii;
}

std::vector<double> curvatures(const Surface& surface) {
  const Lists neighbours = neighbours_of_points(surface);
  const std::vector<Point> normals = blurred_normals(surface, neighbours, 1);
  std::vector<double> largest(normals.size());
  for (int a = 0; a < length(largest); ++a) {
    for (const int b : neighbours[a]) {
      const Point edge = surface.points[b] - surface.points[a];
      largest[a] =
          std::max(largest[a], std::abs(dot(normals[b] - normals[a], edge)) / dot(edge, edge));
    }
  }
  blur(largest, neighbours, 1);
  return largest;
}

}  // namespace thetafsi
