#pragma once

#include "vessel/remesh/guide.hpp"

namespace thetafsi {

/// Triangles that change by local operations, each of which keeps the topology.
class EditableSurface {
 public:
  using Edge = std::array<int, 2>;

  EditableSurface(std::vector<GuidedPoint> corners, const std::vector<Triangle>& triangles);

  /// Each once, with its lower point first.
  [[nodiscard]] std::vector<Edge> edges() const;
  /// The triangles at an edge; -1 for those that it lacks. The first has it from a to b.
  [[nodiscard]] std::array<int, 2> sides(int a, int b) const;
  [[nodiscard]] bool has_edge(int a, int b) const { return sides(a, b) != std::array{-1, -1}; }
  [[nodiscard]] bool is_on_rim(int a, int b) const;
  [[nodiscard]] int opposite(int triangle, int a, int b) const;
  [[nodiscard]] const std::vector<int>& fan(int point) const { return fans_[point]; }
  [[nodiscard]] const Triangle& triangle(int number) const { return triangles_[number]; }
  /// In order.
  [[nodiscard]] std::vector<int> neighbours(int point) const;

  void split(int a, int b, const GuidedPoint& middle);
  [[nodiscard]] bool may_collapse(int a, int b) const;
  /// Point a goes, and b takes its triangles.
  void collapse(int a, int b);
  [[nodiscard]] bool may_flip(int a, int b) const;
  void flip(int a, int b);

  /// Without the triangles that are gone, but with all points.
  [[nodiscard]] Surface surface() const;

  std::vector<GuidedPoint> points;

 private:
  void add(const Triangle& triangle);
  void remove(int triangle);

  std::vector<Triangle> triangles_;
  Lists fans_;
  /// Places in `triangles_` that are free.
  std::vector<int> gaps_;
};

}  // namespace thetafsi
