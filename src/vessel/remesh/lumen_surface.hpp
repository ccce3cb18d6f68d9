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
  /// Flat, and by falling area.
  Lists rims;
};

using Announce = std::function<void(const std::string&)>;

/// Smooths a repaired surface with flat ends, and covers it with curved triangles of `size` times
/// the local radius, or less where it bends sharply.
LumenSurface remesh_lumen(const Surface& surface, double size, const Announce& announce);

}  // namespace thetafsi
