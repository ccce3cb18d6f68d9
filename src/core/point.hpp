#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <string>

namespace thetafsi {

inline constexpr double pi = 3.14159265358979323846;

/// A position or direction. In 2D the third coordinate is zero.
struct Point : std::array<double, 3> {};

inline Point operator+(const Point& a, const Point& b) {
  return {{a[0] + b[0], a[1] + b[1], a[2] + b[2]}};
}

inline Point& operator+=(Point& a, const Point& b) {
  return a = a + b;
}

inline Point operator-(const Point& a, const Point& b) {
  return {{a[0] - b[0], a[1] - b[1], a[2] - b[2]}};
}

inline Point operator*(double factor, const Point& a) {
  return {{factor * a[0], factor * a[1], factor * a[2]}};
}

inline double dot(const Point& a, const Point& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

inline Point cross(const Point& a, const Point& b) {
  return {{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]}};
}

inline double norm(const Point& a) {
  return std::sqrt(dot(a, a));
}

/// A vector of no length stays so.
inline Point unit(const Point& a) {
  const double size = norm(a);
  return size > 0 ? (1 / size) * a : a;
}

/// What is left of `a` in the plane of a unit normal.
inline Point across(const Point& a, const Point& normal) {
  return a - dot(a, normal) * normal;
}

/// The smallest box along the axes that holds the points added to it.
struct Box {
  static constexpr double huge = std::numeric_limits<double>::infinity();
  Point low{{huge, huge, huge}};
  Point high{{-huge, -huge, -huge}};

  void add(const Point& point) {
    for (int i = 0; i < 3; ++i) {
      low[i] = std::min(low[i], point[i]);
      high[i] = std::max(high[i], point[i]);
    }
  }
  [[nodiscard]] Point extent() const { return high - low; }
};

/// "(x, y)" or "(x, y, z)", for messages.
std::string describe(const Point& point, int dim);

}  // namespace thetafsi
