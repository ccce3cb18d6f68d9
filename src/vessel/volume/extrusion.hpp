#pragma once

#include "vessel/remesh/lumen_surface.hpp"

namespace thetafsi {

enum class Towards { lumen = -1, tissue = 1 };

/// For each point, the edge of a layer of prisms on the surface. The layer has the given
/// thicknesses where it can. In grooves its edges lean, or else it is thinner, so that no prism
/// folds however it is split. Edges on a rim stay in the rim's plane.
std::vector<Point> extrude(const LumenSurface& lumen, Towards side,
                           const std::vector<double>& thicknesses);

/// The surface, with each point moved by its offset.
Surface offset_surface(const Surface& surface, const std::vector<Point>& offsets);

}  // namespace thetafsi
