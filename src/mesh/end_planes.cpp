#include "mesh/end_planes.hpp"

#include <map>

#include "mesh/disjoint_sets.hpp"

namespace thetafsi {
namespace {

/// Faces whose normals are 75 degrees apart meet in a corner; less may be a rough end.
constexpr double same_end_cosine = 0.26;

/// A nearly flat end leaves its plane by at most this share of its width, and its faces lean by
/// 25 degrees at most on average.
constexpr double most_unevenness = 0.05;
constexpr double least_mean_cosine = 0.9;

void fit_plane(const Region& region, EndPlane& end) {
  Point area_sum{};
  Point moment{};
  double area = 0;
  for (const int index : end.faces) {
    const Point vector = region.area_vector(region.faces[index]);
    area_sum = area_sum + vector;
    moment = moment + norm(vector) * region.centre(region.faces[index]);
    area += norm(vector);
  }
  end.farthest = region.centre(region.faces[end.faces.front()]);
  if (norm(area_sum) < 1e-6 * area) return;
  end.normal = (1 / norm(area_sum)) * area_sum;
  double width = 0;
  double unevenness = 0;
  for (const int index : end.faces) {
    for (int n = 0; n < region.face_node_count(); ++n) {
      const Point& point = region.points[region.faces[index].nodes[n]];
      const Point arm = point - (1 / area) * moment;
      width = std::max(width, 2 * norm(arm));
      if (std::abs(dot(arm, end.normal)) <= unevenness) continue;
      unevenness = std::abs(dot(arm, end.normal));
      end.farthest = point;
    }
  }
  end.is_nearly_flat =
      unevenness <= most_unevenness * width && norm(area_sum) >= least_mean_cosine * area;
}

}  // namespace

std::vector<EndPlane> end_planes(const Region& region, const std::vector<int>& faces) {
  DisjointSets sets(faces.size());
  std::map<int, std::vector<int>> around_node;
  for (int k = 0; k < length(faces); ++k) {
    const Region::Face& face = region.faces[faces[k]];
    const Point own = region.area_vector(face);
    for (int a = 0; a < region.dim; ++a) {
      std::vector<int>& neighbours = around_node[face.nodes[a]];
      for (const int neighbour : neighbours) {
        const Point other = region.area_vector(region.faces[faces[neighbour]]);
        if (dot(own, other) > same_end_cosine * norm(own) * norm(other)) sets.unite(k, neighbour);
      }
      neighbours.push_back(k);
    }
  }
  std::vector<EndPlane> ends;
  const std::vector<int> labels = sets.labels();
  for (int k = 0; k < length(faces); ++k) {
    if (labels[k] == length(ends)) ends.emplace_back();
    ends[labels[k]].faces.push_back(faces[k]);
  }
  for (EndPlane& end : ends) fit_plane(region, end);
  return ends;
}

}  // namespace thetafsi
