#pragma once

#include <functional>
#include <map>

#include "vessel/surface/defect.hpp"

namespace thetafsi {

/// The faces that the mesh has on the lumen's wall.
struct LumenSurface : Surface {
  /// At each point: of the smooth surface, and of the vessel.
  std::vector<Point> normals;
  std::vector<double> radii;
  /// From the middle of each edge to the smooth surface. An edge has its lower point first.
  std::map<std::array<int, 2>, Point> bends;
  /// Each is flat.
  Lists rims;
};

/// The cells' size over the local radius.
struct RelativeSize {
  double usual = 0;
  /// In wider vessels, it falls with the fourth root of the radius, by 30% at most.
  double up_to_radius = Box::huge;

  [[nodiscard]] double at(double radius) const {
    return usual * std::clamp(std::pow(up_to_radius / radius, 0.25), 0.7, 1.0);
  }
};

using Announce = std::function<void(const std::string&)>;

/// Smooths a repaired surface with flat ends, and covers it with curved triangles of `size` times
/// the local radius, or less where it bends sharply.
LumenSurface remesh_lumen(const Surface& surface, const RelativeSize& size,
                          const Announce& announce);

}  // namespace thetafsi
