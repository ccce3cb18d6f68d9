#include "vessel/remesh/guide.hpp"

#include "vessel/surface/fields.hpp"

namespace thetafsi {

Guide::Guide(Surface surface, Shape shape)
    : surface_(std::move(surface)),
      shape_(shape),
      neighbours_(neighbours_of_points(surface_)),
      rims_(rims_of(surface_)),
      normals_(blurred_normals(surface_, neighbours_, shape == Shape::faceted ? 1 : 0)),
      tree_(surface_) {}

void Guide::set_sizes(std::vector<double> sizes, double growth) {
  sizes_ = std::move(sizes);
  limit_slope(sizes_, surface_, neighbours_, growth);
}

std::vector<GuidedPoint> Guide::own_points() const {
  const std::vector<int> rim_of = rims_of_points(surface_, rims_);
  std::vector<GuidedPoint> points(rim_of.size());
  for (int k = 0; k < length(points); ++k)
    points[k] = {surface_.points[k], normals_[k], sizes_[k], rim_of[k]};
  return points;
}

GuidedPoint Guide::projected(const GuidedPoint& point) const {
  if (point.rim >= 0) return on_rim(point);
  Foot foot = tree_.nearest(point.place, point.normal);
  if (norm(foot.place - point.place) > point.size / 2) foot = tree_.nearest(point.place);
  Point place = foot.place;
  for (int k = 0; k < 3 && shape_ == Shape::smooth; ++k) {
    // Half of the way to the corners' tangent planes is exact for a paraboloid.
    const int corner = surface_.triangles[foot.triangle][k];
    const double gap = dot(surface_.points[corner] - foot.place, normals_[corner]);
    place += (foot.weights[k] * gap / 2) * normals_[corner];
  }
  return {place, unit(foot.interpolate(surface_, normals_)), foot.interpolate(surface_, sizes_),
          -1};
}

GuidedPoint Guide::on_rim(const GuidedPoint& point) const {
  const std::vector<int>& rim = rims_[point.rim];
  const std::vector<Point>& places = surface_.points;
  const auto at = [&rim](int k) { return rim[k % length(rim)]; };
  double least = Box::huge;
  int edge = 0;
  double share = 0;
  for (int k = 0; k < length(rim); ++k) {
    const Point &start = places[at(k)], &end = places[at(k + 1)];
    const double own = nearest_share(point.place, start, end);
    if (const double distance = norm(start + own * (end - start) - point.place); distance < least) {
      least = distance;
      edge = k;
      share = own;
    }
  }
  const int a = at(edge);
  const int b = at(edge + 1);
  Point place = (1 - share) * places[a] + share * places[b];
  if (shape_ == Shape::smooth) {
    // The mean second difference of the rim's points, which keeps the bulge in its plane.
    const Point bend =
        0.5 * (places[at(edge + length(rim) - 1)] + places[at(edge + 2)] - places[a] - places[b]);
    place += (-share * (1 - share) / 2) * across(bend, unit(places[b] - places[a]));
  }
  return {place, unit((1 - share) * normals_[a] + share * normals_[b]),
          (1 - share) * sizes_[a] + share * sizes_[b], point.rim};
}

}  // namespace thetafsi
