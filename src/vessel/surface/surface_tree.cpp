#include "vessel/surface/surface_tree.hpp"

#include <numeric>
#include <unsupported/Eigen/BVH>

namespace thetafsi {
namespace {

Eigen::Vector3d as_vector(const Point& point) {
  return {point[0], point[1], point[2]};
}

Foot foot_on(const Surface& surface, int triangle, const Point& point) {
  const std::array<Point, 3> corners = surface.corners(triangle);
  const Point normal = 2 * surface.area_vector(triangle);
  Foot foot{triangle, {}, {}};
  for (int k = 0; k < 3; ++k)
    foot.weights[k] =
        dot(cross(corners[(k + 1) % 3] - point, corners[(k + 2) % 3] - point), normal);
  const double sum = foot.weights[0] + foot.weights[1] + foot.weights[2];
  if (sum > 0 && *std::min_element(foot.weights.begin(), foot.weights.end()) >= 0) {
    for (double& weight : foot.weights) weight /= sum;
    foot.place = foot.interpolate(surface, surface.points);
    return foot;
  }
  double least = Box::huge;
  for (int k = 0; k < 3; ++k) {
    const int next = (k + 1) % 3;
    const double share = nearest_share(point, corners[k], corners[next]);
    const Point place = corners[k] + share * (corners[next] - corners[k]);
    if (const double square = dot(place - point, place - point); square < least) {
      least = square;
      foot = {triangle, {}, place};
      foot.weights[k] = 1 - share;
      foot.weights[next] = share;
    }
  }
  return foot;
}

/// The searches below have the members that Eigen's BVMinimize calls.
// NOLINTBEGIN(readability-identifier-naming)
struct NearestSearch {
  using Scalar = double;

  [[nodiscard]] double minimumOnVolume(const Eigen::AlignedBox3d& box) const {
    return box.squaredExteriorDistance(as_vector(point));
  }
  double minimumOnObject(int triangle) {
    if (dot(surface.area_vector(triangle), facing) < 0) return Box::huge;
    const Foot foot = foot_on(surface, triangle, point);
    const double square = dot(foot.place - point, foot.place - point);
    if (square < least) {
      least = square;
      best = foot;
    }
    return square;
  }

  const Surface& surface;
  Point point;
  Point facing;
  Foot best{};
  double least = Box::huge;
};

/// Its results are in lengths of `direction`, up to `limit`.
template <class Filter>
struct RaySearch {
  using Scalar = double;

  [[nodiscard]] double minimumOnVolume(const Eigen::AlignedBox3d& box) const {
    double enters = 0;
    double leaves = limit;
    for (int i = 0; i < 3; ++i) {
      const double pace = direction[i] == 0 ? 1e-200 : direction[i];
      const double low = (box.min()[i] - start[i]) / pace;
      const double high = (box.max()[i] - start[i]) / pace;
      enters = std::max(enters, std::min(low, high));
      leaves = std::min(leaves, std::max(low, high));
    }
    return enters <= leaves * (1 + 1e-12) ? enters : Box::huge;
  }
  [[nodiscard]] double minimumOnObject(int triangle) const {
    const std::array<Point, 3> corners = surface.corners(triangle);
    const Point area = surface.area_vector(triangle);
    const double approach = dot(area, direction);
    // A ray within the triangle's plane meets it nowhere in particular.
    if (std::abs(approach) <= 1e-9 * norm(area) * norm(direction)) return Box::huge;
    if (!counts(triangle, approach)) return Box::huge;
    for (int k = 0; k < 3; ++k) {
      const Point side = cross(corners[k] - start, corners[(k + 1) % 3] - start);
      if (dot(side, direction) * approach < 0) return Box::huge;
    }
    const double distance = dot(corners[0] - start, area) / approach;
    return distance > 0 && distance <= limit ? distance : Box::huge;
  }

  const Surface& surface;
  Point start;
  Point direction;
  double limit;
  Filter counts;
};
// NOLINTEND(readability-identifier-naming)

template <class IsPierced>
std::vector<int> ends_of_edges(const Surface& surface, const IsPierced& is_pierced) {
  std::vector<int> ends;
  const Lists neighbours = neighbours_of_points(surface);
  for (int a = 0; a < length(neighbours); ++a) {
    for (const int b : neighbours[a]) {
      if (a < b && is_pierced(a, b)) ends.insert(ends.end(), {a, b});
    }
  }
  std::sort(ends.begin(), ends.end());
  ends.erase(std::unique(ends.begin(), ends.end()), ends.end());
  return ends;
}

}  // namespace

struct SurfaceTree::Boxes {
  template <class Filter>
  [[nodiscard]] std::optional<double> cast(RaySearch<Filter> search) const {
    const double distance = Eigen::BVMinimize(tree, search);
    if (distance < std::numeric_limits<double>::max()) return distance;
    return std::nullopt;
  }

  Eigen::KdBVH<double, 3, int> tree;
};

double nearest_share(const Point& point, const Point& a, const Point& b) {
  const double square = dot(b - a, b - a);
  return square > 0 ? std::clamp(dot(point - a, b - a) / square, 0.0, 1.0) : 0;
}

SurfaceTree::SurfaceTree(const Surface& surface)
    : surface_(surface), boxes_(std::make_unique<Boxes>()) {
  std::vector<int> triangles(surface.triangles.size());
  std::iota(triangles.begin(), triangles.end(), 0);
  std::vector<Eigen::AlignedBox3d> boxes(triangles.size());
  for (const int t : triangles) {
    for (const Point& corner : surface.corners(t)) boxes[t].extend(as_vector(corner));
  }
  boxes_->tree.init(triangles.begin(), triangles.end(), boxes.begin(), boxes.end());
}

SurfaceTree::~SurfaceTree() = default;

Foot SurfaceTree::nearest(const Point& point, const Point& facing) const {
  NearestSearch search{surface_, point, facing};
  Eigen::BVMinimize(boxes_->tree, search);
  return search.best.triangle < 0 && norm(facing) > 0 ? nearest(point) : search.best;
}

std::optional<double> SurfaceTree::reach(const Point& start, const Point& direction,
                                         Passage passage) const {
  const auto counts = [passage](int, double approach) {
    return (approach > 0) == (passage == Passage::out_of_the_lumen);
  };
  return boxes_->cast<decltype(counts)>({surface_, start, direction, 1e100, counts});
}

bool SurfaceTree::is_pierced(const Point& start, const Point& end,
                             std::array<int, 2> ignored) const {
  const auto counts = [&](int triangle, double) {
    const Triangle& corners = surface_.triangles[triangle];
    return std::find_first_of(corners.begin(), corners.end(), ignored.begin(), ignored.end()) ==
           corners.end();
  };
  return boxes_->cast<decltype(counts)>({surface_, start, end - start, 1, counts}).has_value();
}

std::vector<int> self_crossings(const Surface& surface) {
  const SurfaceTree tree(surface);
  return ends_of_edges(surface, [&](int a, int b) {
    return tree.is_pierced(surface.points[a], surface.points[b], {a, b});
  });
}

std::vector<int> crossings(const Surface& surface, const SurfaceTree& other) {
  return ends_of_edges(surface, [&](int a, int b) {
    return other.is_pierced(surface.points[a], surface.points[b]);
  });
}

}  // namespace thetafsi
