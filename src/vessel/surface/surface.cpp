#include "vessel/surface/surface.hpp"

#include <utility>

namespace thetafsi {

double Surface::median_edge_length() const {
  std::vector<double> lengths;
  for (int t = 0; t < length(triangles); ++t) {
    for (int k = 0; k < 3; ++k) lengths.push_back(edge_length(t, k));
  }
  return median_of(std::move(lengths));
}

std::vector<int> Surface::keep(const std::vector<bool>& is_kept) {
  Surface kept;
  std::vector<int> number(points.size(), -1);
  std::vector<int> former;
  for (int t = 0; t < length(triangles); ++t) {
    if (!is_kept[t]) continue;
    for (int& corner : kept.triangles.emplace_back(triangles[t])) {
      if (number[corner] < 0) {
        number[corner] = kept.add(points[corner]);
        former.push_back(corner);
      }
      corner = number[corner];
    }
  }
  *this = std::move(kept);
  return former;
}

std::vector<Point> point_normals(const Surface& surface) {
  std::vector<Point> normals(surface.points.size());
  for (int t = 0; t < length(surface.triangles); ++t) {
    const Point area = surface.area_vector(t);
    for (const int corner : surface.triangles[t]) normals[corner] += area;
  }
  for (Point& normal : normals) normal = unit(normal);
  return normals;
}

std::vector<double> point_areas(const Surface& surface) {
  std::vector<double> areas(surface.points.size());
  for (int t = 0; t < length(surface.triangles); ++t) {
    for (const int corner : surface.triangles[t]) areas[corner] += norm(surface.area_vector(t)) / 3;
  }
  return areas;
}

Lists triangles_of_points(const Surface& surface) {
  Lists fans(surface.points.size());
  for (int t = 0; t < length(surface.triangles); ++t) {
    for (const int corner : surface.triangles[t]) fans[corner].push_back(t);
  }
  return fans;
}

Lists neighbours_of_points(const Surface& surface) {
  Lists neighbours(surface.points.size());
  for (const Triangle& triangle : surface.triangles) {
    for (int k = 0; k < 3; ++k) {
      neighbours[triangle[k]].push_back(triangle[(k + 1) % 3]);
      neighbours[triangle[k]].push_back(triangle[(k + 2) % 3]);
    }
  }
  for (std::vector<int>& list : neighbours) {
    std::sort(list.begin(), list.end());
    list.erase(std::unique(list.begin(), list.end()), list.end());
  }
  return neighbours;
}

std::vector<std::array<int, 3>> neighbours_of_triangles(const Surface& surface) {
  const Lists fans = triangles_of_points(surface);
  std::vector<std::array<int, 3>> neighbours(surface.triangles.size());
  for (int t = 0; t < length(neighbours); ++t) {
    for (int k = 0; k < 3; ++k) {
      int start = surface.triangles[t][k];
      int end = surface.triangles[t][(k + 1) % 3];
      if (fans[start].size() > fans[end].size()) std::swap(start, end);
      int& neighbour = neighbours[t][k] = open_edge;
      for (const int other : fans[start]) {
        const auto [a, b, c] = surface.triangles[other];
        if (other != t && (a == end || b == end || c == end))
          neighbour = neighbour == open_edge ? other : crowded_edge;
      }
    }
  }
  return neighbours;
}

Lists rims_of(const Surface& surface) {
  const auto neighbours = neighbours_of_triangles(surface);
  std::vector<int> next(surface.points.size(), -1);
  for (int t = 0; t < length(neighbours); ++t) {
    for (int k = 0; k < 3; ++k) {
      if (neighbours[t][k] == open_edge)
        next[surface.triangles[t][k]] = surface.triangles[t][(k + 1) % 3];
    }
  }
  Lists rims;
  for (int start = 0; start < length(next); ++start) {
    if (next[start] < 0) continue;
    std::vector<int>& rim = rims.emplace_back();
    for (int point = start; next[point] >= 0; point = std::exchange(next[point], -1))
      rim.push_back(point);
  }
  return rims;
}

std::vector<int> rims_of_points(const Surface& surface, const Lists& rims) {
  std::vector<int> rim_of(surface.points.size(), -1);
  for (int rim = 0; rim < length(rims); ++rim) {
    for (const int point : rims[rim]) rim_of[point] = rim;
  }
  return rim_of;
}

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + length(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

}  // namespace thetafsi
