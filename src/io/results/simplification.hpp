#pragma once

#include "io/results/scene.hpp"

namespace thetafsi {

/// Without the triangles that have a corner at no finite place, and with only the points that the
/// others use, numbered by first use.
SceneSurface compacted(const SceneSurface& surface);

/// A compacted surface with at most this share of the points and of the triangles of a compacted
/// one. Points in the same cube of a grid are merged, and their values averaged.
SceneSurface simplified(const SceneSurface& surface, double share);

}  // namespace thetafsi
