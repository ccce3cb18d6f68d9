#pragma once

#include <string>
#include <vector>

#include "core/point.hpp"

namespace thetafsi {

/// A scalar on the points of a surface.
struct SceneField {
  std::string name;
  std::string unit;
  std::vector<double> values;
};

struct SceneSurface {
  /// For the legend.
  std::string name;
  std::vector<Point> points;
  std::vector<std::array<int, 3>> triangles;
  /// As 0xRRGGBB, where no field colours it.
  unsigned colour = 0xcccccc;
  bool shows_edges = false;
  std::vector<SceneField> fields;
};

/// A text that points at a place.
struct SceneLabel {
  std::string text;
  Point place;
};

/// Surfaces that the reader of a page can turn and zoom.
struct Scene {
  std::vector<SceneSurface> surfaces;
  std::vector<SceneLabel> labels;
  /// From the scene towards the eye at first. If it is zero, the widest side is shown.
  Point towards_eye{};
};

}  // namespace thetafsi
