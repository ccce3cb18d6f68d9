#include "vessel/volume/extrusion.hpp"

#include "vessel/surface/ring.hpp"

namespace thetafsi {
namespace {

/// A prism's Jacobian at a corner, over that of an upright prism: the wanted one, and the least.
constexpr double wanted_jacobian = 0.35;
constexpr double least_jacobian = 0.08;

/// The cost of a leaning edge, against that of a missing thickness.
constexpr double lean_cost = 0.05;

constexpr std::array<double, 4> fold_costs{2, 10, 100, 1000};
constexpr int most_untangling_sweeps = 40;
constexpr int most_thinnings = 30;

class Extrusion {
 public:
  Extrusion(const LumenSurface& lumen, Towards side, const std::vector<double>& thicknesses)
      : lumen_(lumen),
        sign_(static_cast<int>(side)),
        thicknesses_(thicknesses),
        fans_(triangles_of_points(lumen)),
        planes_(lumen.points.size()),
        offsets_(lumen.points.size()) {
    for (const std::vector<int>& rim : lumen.rims) {
      const Point normal = Ring(lumen, rim).normal;
      for (const int point : rim) planes_[point] = normal;
    }
    for (int point = 0; point < length(offsets_); ++point) offsets_[point] = upright(point);
  }

  /// Lowers the cost point by point, where prisms are near to folding.
  void untangle(double fold_cost) {
    std::vector<bool> is_active(offsets_.size());
    for (const int point : corners_of_prisms_below(wanted_jacobian)) is_active[point] = true;
    for (int sweep = 0; sweep < most_untangling_sweeps; ++sweep) {
      for (int point = 0; point < length(offsets_); ++point) {
        if (!is_active[point]) continue;
        is_active[point] = false;
        if (!improve(point, fold_cost)) continue;
        for (const int t : fans_[point]) {
          for (const int corner : lumen_.triangles[t]) is_active[corner] = true;
        }
      }
    }
  }

  /// A layer that is thin and upright enough cannot fold.
  std::vector<Point> thinned_until_sound() {
    for (int thinning = 0;; ++thinning) {
      const std::vector<int> points = corners_of_prisms_below(least_jacobian);
      if (points.empty()) return offsets_;
      if (thinning == most_thinnings) {
        throw SurfaceDefect(lumen_, lumen_.points[points.front()],
                            "no layer of cells fits the sharp edge",
                            "smooth the segmentation there, or lower --size");
      }
      for (const int point : points) {
        const Point direction = unit(unit(offsets_[point]) + 0.2 * unit(upright(point)));
        offsets_[point] = (0.85 * norm(offsets_[point])) * direction;
      }
    }
  }

 private:
  [[nodiscard]] Point upright(int point) const {
    const Point direction = unit(across(lumen_.normals[point], planes_[point]));
    const double cosine = std::max(0.5, dot(direction, lumen_.normals[point]));
    return (sign_ * thicknesses_[point] / cosine) * direction;
  }

  /// Calls `visit` with the Jacobians of all tetrahedra that a split of the prism can have.
  template <class Visit>
  void visit_jacobians(int triangle, const Visit& visit) const {
    const double base = 2 * norm(lumen_.area_vector(triangle));
    for (int k = 0; k < 3; ++k) {
      const Triangle& corners = lumen_.triangles[triangle];
      const int a = corners[k], b = corners[(k + 1) % 3], c = corners[(k + 2) % 3];
      const Point edge = (sign_ / base) * unit(offsets_[a]);
      const Point first = lumen_.points[b] - lumen_.points[a];
      const Point second = lumen_.points[c] - lumen_.points[a];
      for (const Point& side : {cross(edge, first), cross(edge, first + offsets_[b])}) {
        visit(dot(side, second));
        visit(dot(side, second + offsets_[c]));
      }
    }
  }

  [[nodiscard]] std::vector<int> corners_of_prisms_below(double jacobian) const {
    std::vector<int> points;
    for (int t = 0; t < length(lumen_.triangles); ++t) {
      bool is_below = false;
      visit_jacobians(t, [&](double each) { is_below = is_below || each < jacobian; });
      if (is_below)
        points.insert(points.end(), lumen_.triangles[t].begin(), lumen_.triangles[t].end());
    }
    std::sort(points.begin(), points.end());
    points.erase(std::unique(points.begin(), points.end()), points.end());
    return points;
  }

  [[nodiscard]] double cost_at(int point, double fold_cost) const {
    const Point offset = (sign_ / thicknesses_[point]) * offsets_[point];
    const Point lean = across(offset, lumen_.normals[point]);
    const double kept = dot(offset, lumen_.normals[point]);
    if (kept <= 0.05) return Box::huge;
    double cost = std::pow(1 - kept, 2) / std::min(1.0, kept) + lean_cost * dot(lean, lean);
    for (const int t : fans_[point]) {
      visit_jacobians(t, [&](double each) {
        if (each < wanted_jacobian) cost += fold_cost * std::pow(wanted_jacobian - each, 2);
      });
    }
    return cost;
  }

  /// A compass search. Returns whether the point moved.
  bool improve(int point, double fold_cost) {
    const Point normal = lumen_.normals[point];
    const auto [first, second] = axes_across(normal);
    double least = cost_at(point, fold_cost);
    bool has_moved = false;
    for (const double step : {0.2, -0.2, 0.05, -0.05, 0.01, -0.01}) {
      for (const Point& axis : {first, second, normal}) {
        const Point before = offsets_[point];
        offsets_[point] += (step * thicknesses_[point]) * across(axis, planes_[point]);
        const double cost = cost_at(point, fold_cost);
        if (cost < least - 1e-5) {
          least = cost;
          has_moved = true;
        } else {
          offsets_[point] = before;
        }
      }
    }
    return has_moved;
  }

  const LumenSurface& lumen_;
  double sign_;
  const std::vector<double>& thicknesses_;
  Lists fans_;
  /// The normal of a point's rim, or zero.
  std::vector<Point> planes_;
  std::vector<Point> offsets_;
};

}  // namespace

std::vector<Point> extrude(const LumenSurface& lumen, Towards side,
                           const std::vector<double>& thicknesses) {
  Extrusion extrusion(lumen, side, thicknesses);
  for (const double fold_cost : fold_costs) extrusion.untangle(fold_cost);
  return extrusion.thinned_until_sound();
}

Surface offset_surface(const Surface& surface, const std::vector<Point>& offsets) {
  Surface moved = surface;
  for (int point = 0; point < length(offsets); ++point) moved.points[point] += offsets[point];
  return moved;
}

}  // namespace thetafsi
