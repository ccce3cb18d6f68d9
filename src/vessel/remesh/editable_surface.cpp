#include "vessel/remesh/editable_surface.hpp"

namespace thetafsi {
namespace {

constexpr Triangle no_triangle{-1, -1, -1};

Triangle with_corner(Triangle triangle, int old_corner, int new_corner) {
  std::replace(triangle.begin(), triangle.end(), old_corner, new_corner);
  return triangle;
}

}  // namespace

EditableSurface::EditableSurface(std::vector<GuidedPoint> corners,
                                 const std::vector<Triangle>& triangles)
    : points(std::move(corners)), fans_(points.size()) {
  for (const Triangle& triangle : triangles) add(triangle);
}

void EditableSurface::add(const Triangle& triangle) {
  if (gaps_.empty()) {
    gaps_.push_back(length(triangles_));
    triangles_.emplace_back();
  }
  triangles_[gaps_.back()] = triangle;
  for (const int corner : triangle) fans_[corner].push_back(gaps_.back());
  gaps_.pop_back();
}

void EditableSurface::remove(int triangle) {
  for (const int corner : triangles_[triangle])
    fans_[corner].erase(std::find(fans_[corner].begin(), fans_[corner].end(), triangle));
  triangles_[triangle] = no_triangle;
  gaps_.push_back(triangle);
}

std::vector<EditableSurface::Edge> EditableSurface::edges() const {
  std::vector<Edge> all;
  for (const Triangle& triangle : triangles_) {
    for (int k = 0; k < 3 && triangle[0] >= 0; ++k) {
      const int a = triangle[k];
      const int b = triangle[(k + 1) % 3];
      if (a < b || is_on_rim(a, b)) all.push_back({std::min(a, b), std::max(a, b)});
    }
  }
  return all;
}

std::array<int, 2> EditableSurface::sides(int a, int b) const {
  std::array<int, 2> found{-1, -1};
  for (const int t : fans_[a]) {
    const Triangle& corners = triangles_[t];
    for (int k = 0; k < 3; ++k) {
      if (corners[k] == b) found[corners[(k + 1) % 3] == a ? 1 : 0] = t;
    }
  }
  return found;
}

bool EditableSurface::is_on_rim(int a, int b) const {
  if (points[a].rim < 0 || points[b].rim < 0) return false;
  const auto [left, right] = sides(a, b);
  return (left < 0) != (right < 0);
}

int EditableSurface::opposite(int triangle, int a, int b) const {
  const Triangle& corners = triangles_[triangle];
  return corners[0] + corners[1] + corners[2] - a - b;
}

std::vector<int> EditableSurface::neighbours(int point) const {
  std::vector<int> around;
  around.reserve(2 * fans_[point].size());
  for (const int t : fans_[point]) {
    for (const int corner : triangles_[t]) {
      if (corner != point) around.push_back(corner);
    }
  }
  std::sort(around.begin(), around.end());
  around.erase(std::unique(around.begin(), around.end()), around.end());
  return around;
}

void EditableSurface::split(int a, int b, const GuidedPoint& middle) {
  points.push_back(middle);
  fans_.emplace_back();
  for (const int t : sides(a, b)) {
    if (t < 0) continue;
    const Triangle whole = triangles_[t];
    remove(t);
    for (const int end : {a, b}) add(with_corner(whole, end, length(points) - 1));
  }
}

bool EditableSurface::may_collapse(int a, int b) const {
  const bool is_rim = is_on_rim(a, b);
  if (points[a].rim >= 0 && !is_rim) return false;
  // Any shared neighbour but the opposite corners would pinch the surface.
  const std::vector<int> own = neighbours(a);
  const std::vector<int> theirs = neighbours(b);
  const auto shared = std::count_if(own.begin(), own.end(), [&](int point) {
    return std::binary_search(theirs.begin(), theirs.end(), point);
  });
  return shared == (is_rim ? 1 : 2) && own.size() + theirs.size() > 6;
}

void EditableSurface::collapse(int a, int b) {
  while (!fans_[a].empty()) {
    const Triangle triangle = triangles_[fans_[a].back()];
    remove(fans_[a].back());
    if (std::count(triangle.begin(), triangle.end(), b) == 0) add(with_corner(triangle, a, b));
  }
}

bool EditableSurface::may_flip(int a, int b) const {
  const auto [left, right] = sides(a, b);
  if (left < 0 || right < 0) return false;
  const int c = opposite(left, a, b);
  const int d = opposite(right, a, b);
  return c != d && !has_edge(c, d) && (points[c].rim < 0 || points[d].rim < 0);
}

void EditableSurface::flip(int a, int b) {
  const auto [left, right] = sides(a, b);
  const int c = opposite(left, a, b);
  const int d = opposite(right, a, b);
  remove(left);
  remove(right);
  add({a, d, c});
  add({b, c, d});
}

Surface EditableSurface::surface() const {
  Surface result;
  for (const GuidedPoint& point : points) result.add(point.place);
  std::copy_if(triangles_.begin(), triangles_.end(), std::back_inserter(result.triangles),
               [](const Triangle& triangle) { return triangle[0] >= 0; });
  return result;
}

}  // namespace thetafsi
