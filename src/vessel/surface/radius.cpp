#include "vessel/surface/radius.hpp"

#include "vessel/surface/fields.hpp"
#include "vessel/surface/surface_tree.hpp"

namespace thetafsi {
namespace {

/// A radius changes by at most this much per length along the surface.
constexpr double steepest_taper = 0.6;

/// A ball's second contact is a bump of the near wall, unless the two contacts are a right angle
/// apart or more, as seen from its centre.
constexpr double bump_cosine = 0;

constexpr int most_shrinkings = 6;
constexpr int evening_passes = 12;

std::vector<double> half_chords(const Surface& surface, const Lists& neighbours,
                                const SurfaceTree& tree) {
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
  // That also gives a radius to the points whose rays all left through an opening.
  limit_slope(radii, surface, neighbours, steepest_taper);
  if (radii.front() == Box::huge) {
    throw SurfaceDefect(surface, surface.points.front(), "the surface encloses no lumen",
                        "it must be a tube");
  }
  return radii;
}

double shrunk_ball(const SurfaceTree& tree, const Point& point, const Point& normal,
                   double radius) {
  for (int k = 0; k < most_shrinkings; ++k) {
    const Point centre = point - radius * normal;
    const Point contact = tree.nearest(centre).place;
    const double depth = dot(point - contact, normal);
    if (norm(contact - centre) > 0.97 * radius || depth <= 0) break;
    const double smaller = dot(contact - point, contact - point) / (2 * depth);
    if (1 - depth / smaller > bump_cosine) break;
    radius = smaller;
  }
  return radius;
}

}  // namespace

std::vector<double> rough_radii(const Surface& surface) {
  return half_chords(surface, neighbours_of_points(surface), SurfaceTree(surface));
}

std::vector<double> local_radii(const Surface& surface) {
  const Lists neighbours = neighbours_of_points(surface);
  const SurfaceTree tree(surface);
  const std::vector<Point> normals = point_normals(surface);
  std::vector<double> radii = half_chords(surface, neighbours, tree);
  for (int k = 0; k < length(radii); ++k)
    radii[k] = std::log(shrunk_ball(tree, surface.points[k], normals[k], radii[k]));
  blur(radii, neighbours, evening_passes);
  for (double& radius : radii) radius = std::exp(radius);
  limit_slope(radii, surface, neighbours, steepest_taper);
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
