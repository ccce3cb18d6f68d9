#pragma once

#include "io/results/scene.hpp"

namespace thetafsi::test {

/// The image of the unit square under `place(u, v)`, in 2 n² triangles.
template <class Place>
SceneSurface grid_surface(const std::string& name, int n, const Place& place) {
  SceneSurface surface;
  surface.name = name;
  for (int row = 0; row <= n; ++row) {
    for (int column = 0; column <= n; ++column) {
      surface.points.push_back(place(1.0 * column / n, 1.0 * row / n));
      if (row == 0 || column == 0) continue;
      const int last = (n + 1) * row + column;
      surface.triangles.push_back({last - n - 2, last - n - 1, last});
      surface.triangles.push_back({last - n - 2, last, last - 1});
    }
  }
  return surface;
}

inline SceneSurface sphere_surface(const std::string& name, int n, const Point& centre,
                                   double radius) {
  return grid_surface(name, n, [&](double u, double v) {
    const double ring = std::sin(pi * v);
    return centre + radius * Point{{ring * std::cos(2 * pi * u), ring * std::sin(2 * pi * u),
                                    std::cos(pi * v)}};
  });
}

template <class Value>
void add_scene_field(SceneSurface& surface, const std::string& name, const std::string& unit,
                     const Value& value) {
  surface.fields.push_back({name, unit, {}});
  for (const Point& point : surface.points) surface.fields.back().values.push_back(value(point));
}

}  // namespace thetafsi::test
