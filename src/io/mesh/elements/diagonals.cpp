#include "io/mesh/elements/diagonals.hpp"

#include <numeric>
#include <tuple>

#include "kernels/runtime/array.hpp"

namespace thetafsi {
namespace {

/// Along a direction that no mesh is aligned with.
double slant_height(const Point& point) {
  return dot({{0.723607, 0.581913, 0.371149}}, point);
}

/// Of the worse half: its area over its squared edges. Negative if the diagonal lies outside.
double quality_of_halves(const std::vector<Point>& points, const Quadrilateral& corners,
                         int start) {
  const auto at = [&](int n) { return points[corners[(start + n) % 4]]; };
  const Point normal = cross(at(2) - at(0), at(3) - at(1));
  double worst = Box::huge;
  for (const int n : {1, 2}) {
    const Point u = at(n) - at(0);
    const Point v = at(n + 1) - at(0);
    const double scale = norm(normal) * (dot(u, u) + dot(v, v) + dot(u - v, u - v));
    worst = std::min(worst, scale > 0 ? dot(cross(u, v), normal) / scale : 0);
  }
  return worst;
}

/// `usual`, unless its halves have less than `share` of the quality of the other diagonal's.
int unless_poor(const std::vector<Point>& points, const Quadrilateral& corners, int usual,
                double share) {
  const double other = quality_of_halves(points, corners, 1 - usual);
  return other > 0 && quality_of_halves(points, corners, usual) < share * other ? 1 - usual : usual;
}

int root_in(std::vector<int>& parents, int point) {
  while (parents[point] != point) point = parents[point] = parents[parents[point]];
  return point;
}

bool has_quadrilateral_faces(const ElementMesh& mesh) {
  return mesh.dim == 3 && std::any_of(mesh.elements.begin(), mesh.elements.end(),
                                      [](const auto& one) { return !one.shape().is_simplex(); });
}

}  // namespace

int best_diagonal(const std::vector<Point>& points, const Quadrilateral& corners) {
  const auto lowest = std::min_element(corners.begin(), corners.end(), [&](int a, int b) {
    return slant_height(points[a]) < slant_height(points[b]);
  });
  // Rounding must not decide on a rectangle.
  return unless_poor(points, corners, static_cast<int>(lowest - corners.begin()) % 2, 0.999);
}

Diagonals::Diagonals(const std::vector<ElementMesh>& parts) {
  if (std::none_of(parts.begin(), parts.end(), has_quadrilateral_faces)) return;
  for (const ElementMesh& part : parts) {
    offsets_.push_back(length(points_));
    points_.insert(points_.end(), part.points.begin(), part.points.end());
  }
  twin_.resize(points_.size());
  std::iota(twin_.begin(), twin_.end(), 0);
  column_ = twin_;
  find_twins(parts);
  find_columns(parts);
  find_triangles(parts);
}

/// Calls `visit(shape, corners)`, with the twins of the corners.
template <class Visit>
void Diagonals::for_each_element(const std::vector<ElementMesh>& parts, const Visit& visit) const {
  for (int k = 0; k < length(parts); ++k) {
    for (const ElementMesh::Element& element : parts[k].elements) {
      std::array<int, 8> corners = parts[k].corners(element);
      for (int& corner : corners) corner = corner < 0 ? corner : twin_[offsets_[k] + corner];
      visit(element.shape(), corners);
    }
  }
}

void Diagonals::find_twins(const std::vector<ElementMesh>& parts) {
  // At least the reach with which the interface is joined, but well within the thinnest layer.
  std::vector<double> shortest(points_.size(), Box::huge);
  std::vector<double> longest(points_.size(), 0);
  for_each_element(parts, [&](const ElementShape& shape, const std::array<int, 8>& corners) {
    if (shape.dim < 3) return;
    for (const std::vector<int>& face : shape.faces) {
      for (int n = 0; n < length(face); ++n) {
        const int point = corners[face[n]];
        const double edge = norm(points_[point] - points_[corners[face[(n + 1) % length(face)]]]);
        if (edge > 0) shortest[point] = std::min(shortest[point], edge);
        longest[point] = std::max(longest[point], edge);
      }
    }
  });
  const auto reach = [&](int point) {
    return std::min(0.2 * shortest[point], 2e-3 * longest[point]);
  };
  std::vector<std::pair<double, int>> sorted;
  for (int point = 0; point < length(points_); ++point) {
    if (longest[point] > 0) sorted.emplace_back(slant_height(points_[point]), point);
  }
  std::sort(sorted.begin(), sorted.end());
  for (int k = 0; k < length(sorted); ++k) {
    const auto [height, point] = sorted[k];
    for (int j = k - 1; j >= 0 && height - sorted[j].first <= reach(point); --j) {
      const int other = sorted[j].second;
      if (norm(points_[point] - points_[other]) > std::min(reach(point), reach(other))) continue;
      twin_[point] = twin_[other];
      break;
    }
  }
}

void Diagonals::find_columns(const std::vector<ElementMesh>& parts) {
  using Edges = std::array<std::pair<int, int>, 4>;
  constexpr std::array<Edges, 3> parallel_edges{{{{{0, 1}, {3, 2}, {4, 5}, {7, 6}}},
                                                 {{{0, 3}, {1, 2}, {4, 7}, {5, 6}}},
                                                 {{{0, 4}, {1, 5}, {2, 6}, {3, 7}}}}};
  for_each_element(parts, [&](const ElementShape& shape, const std::array<int, 8>& corners) {
    if (shape.corners != 8) return;
    std::array<double, 3> widths{};
    for (int i = 0; i < 3; ++i) {
      for (const auto& [a, b] : parallel_edges[i]) {
        widths[i] += norm(points_[corners[a]] - points_[corners[b]]);
      }
    }
    for (int i = 0; i < 3; ++i) {
      if (widths[i] > 0.4 * std::min(widths[(i + 1) % 3], widths[(i + 2) % 3])) continue;
      for (const auto& [a, b] : parallel_edges[i]) {
        const int root = root_in(column_, corners[a]);
        column_[root_in(column_, corners[b])] = root;
      }
    }
  });
  for (int point = 0; point < length(column_); ++point) column_[point] = root_in(column_, point);
}

void Diagonals::find_triangles(const std::vector<ElementMesh>& parts) {
  std::vector<bool> may_matter(points_.size());
  for_each_element(parts, [&](const ElementShape& shape, const std::array<int, 8>& corners) {
    for (int a = 0; !shape.is_simplex() && a < shape.corners; ++a) may_matter[corners[a]] = true;
  });
  for_each_element(parts, [&](const ElementShape& shape, const std::array<int, 8>& corners) {
    const auto add = [&](int a, int b, int c) {
      const std::array triangle{corners[a], corners[b], corners[c]};
      if (!may_matter[triangle[0]] || !may_matter[triangle[1]] || !may_matter[triangle[2]]) return;
      triangles_[3 - shape.dim].push_back(face_key(3, triangle.data()));
    };
    if (shape.corners == 3) add(0, 1, 2);
    for (const std::vector<int>& face : shape.faces) {
      if (face.size() == 3) add(face[0], face[1], face[2]);
    }
  });
  for (std::vector<FaceKey>& list : triangles_) std::sort(list.begin(), list.end());
}

bool Diagonals::precedes(int a, int b) const {
  const auto rank = [this](int point) {
    return std::tuple(slant_height(points_[column_[point]]), slant_height(points_[point]), point);
  };
  return rank(a) < rank(b);
}

int Diagonals::start(int part, Quadrilateral corners) const {
  for (int& corner : corners) corner = twin_[offsets_[part] + corner];
  // From its first corner and in one sense, so that the arithmetic is the same from either side.
  const auto first = std::min_element(corners.begin(), corners.end(),
                                      [this](int a, int b) { return precedes(a, b); });
  const int shift = static_cast<int>(first - corners.begin());
  std::rotate(corners.begin(), first, corners.end());
  if (precedes(corners[3], corners[1])) std::swap(corners[1], corners[3]);
  for (const std::vector<FaceKey>& list : triangles_) {
    for (int n = 0; n < 4; ++n) {
      const std::array half{corners[n], corners[(n + 1) % 4], corners[(n + 2) % 4]};
      if (std::binary_search(list.begin(), list.end(), face_key(3, half.data()))) {
        return (shift + n) % 2;
      }
    }
  }
  return (shift + unless_poor(points_, corners, 0, 0.05)) % 2;
}

}  // namespace thetafsi
