#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/point.hpp"

namespace thetafsi {

/// A scalar on the points of a surface.
struct SceneField {
  std::string name;
  std::string unit;
  std::vector<double> values;
  /// What it is, in a sentence for under the colour bar.
  std::string meaning{};
  /// Of the colour bar. Without it, the bar leaves out the extremes, which would take all of it.
  std::optional<std::array<double, 2>> range{};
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
  /// Whether all of its triangles are from `add_quadratic`. Only the cells' edges are then drawn.
  bool is_quadratic = false;

  /// Adds a cell as four triangles. Its points are the corners, then the middles of 01, 12 and 02.
  void add_quadratic(const std::array<int, 6>& cell) {
    const auto [a, b, c, ab, bc, ac] = cell;
    triangles.insert(triangles.end(), {{a, ab, ac}, {b, bc, ab}, {c, ac, bc}, {ab, bc, ac}});
    is_quadratic = true;
  }
};

/// A text that points at a place.
struct SceneLabel {
  std::string text;
  Point place;
};

/// A ball that fills the view.
struct SceneFocus {
  Point centre;
  double radius = 0;
};

/// Surfaces that the reader of a page can turn and zoom. Of two in the same place, the later shows.
struct Scene {
  std::vector<SceneSurface> surfaces;
  std::vector<SceneLabel> labels;
  /// From the scene towards the eye at first. If it is zero, the widest side is shown.
  Point towards_eye{};
  /// What points up at first. If it is zero, the scene lies along the view's longer side.
  Point up{};
  /// What is seen at first, if not the whole.
  std::optional<SceneFocus> focus{};
  /// Whether it starts in the surfaces' own colours, and not in those of the first field.
  bool starts_plain = false;
};

}  // namespace thetafsi
