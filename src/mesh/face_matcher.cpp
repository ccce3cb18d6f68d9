#include "mesh/face_matcher.hpp"

#include <algorithm>

namespace thetafsi {
namespace {

/// Of the face's shortest edge.
constexpr double match_share = 1e-3;

constexpr Point sorting_direction{{0.7236, 0.5819, 0.3711}};

}  // namespace

double shortest_edge(const Region& region, const Region::Face& face) {
  const Corners corners = region.corners(face);
  double shortest = Box::huge;
  for (int a = 0; a < region.dim; ++a) {
    shortest = std::min(shortest, norm(corners[a] - corners[(a + 1) % region.dim]));
  }
  return shortest;
}

double match_tolerance(const Region& region, const Region::Face& face) {
  return match_share * shortest_edge(region, face);
}

Point in_front_of(const Region& region, const Region::Face& face, double distance) {
  const double share = 1.0 / region.dim;
  const Barycentric middle{share, share, region.dim == 3 ? share : 0, 0};
  const Point area = region.area_vector(face);
  return curved_point_at(region.dim - 1, region.node_points(face), middle) +
         (distance / norm(area)) * area;
}

FaceMatcher::FaceMatcher(const Region& region) : region_(region) {
  for (int k = 0; k < length(region.faces); ++k) {
    sorted_.emplace_back(dot(sorting_direction, region.centre(region.faces[k])), k);
  }
  std::sort(sorted_.begin(), sorted_.end());
}

FaceMatcher::Match FaceMatcher::find(const Region& owner, const Region::Face& face,
                                     double tolerance) const {
  const double place = dot(sorting_direction, owner.centre(face));
  for (auto next =
           std::lower_bound(sorted_.begin(), sorted_.end(), std::pair(place - tolerance, 0));
       next != sorted_.end() && next->first <= place + tolerance; ++next) {
    Match match{next->second, {}};
    if (&region_.faces[match.face] == &face) continue;
    const int* first = region_.faces[match.face].nodes.data();
    const int* last = first + owner.face_node_count();
    int n = 0;
    for (; n < owner.face_node_count(); ++n) {
      const int* node = std::find_if(first, last, [&](int candidate) {
        return norm(region_.points[candidate] - owner.points[face.nodes[n]]) <= tolerance;
      });
      if (node == last) break;
      match.nodes[n] = *node;
    }
    if (n == owner.face_node_count()) return match;
  }
  return {};
}

}  // namespace thetafsi
