#pragma once

#include "vessel/surface/surface_tree.hpp"

namespace thetafsi {

/// A point of a new surface, with what the old one says there.
struct GuidedPoint {
  Point place{};
  Point normal{};
  /// The wanted length of its edges.
  double size = 0;
  /// The guide's rim that it lies on, or -1.
  int rim = -1;
};

/// The surface that a new one is laid on, and the sizes that its triangles should have.
class Guide {
 public:
  /// A `smooth` surface is taken to bulge between its points, as their normals say.
  enum class Shape { faceted, smooth };

  Guide(Surface surface, Shape shape);

  [[nodiscard]] const Surface& surface() const { return surface_; }
  [[nodiscard]] const SurfaceTree& tree() const { return tree_; }
  [[nodiscard]] const std::vector<double>& sizes() const { return sizes_; }
  /// Lowers them where they grow too fast.
  void set_sizes(std::vector<double> sizes, double growth);

  [[nodiscard]] std::vector<GuidedPoint> own_points() const;
  [[nodiscard]] GuidedPoint projected(const GuidedPoint& point) const;

 private:
  [[nodiscard]] GuidedPoint on_rim(const GuidedPoint& point) const;

  Surface surface_;
  Shape shape_;
  Lists neighbours_;
  Lists rims_;
  std::vector<Point> normals_;
  SurfaceTree tree_;
  std::vector<double> sizes_;
};

}  // namespace thetafsi
