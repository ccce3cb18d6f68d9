#pragma once

#include "vessel/surface/surface.hpp"

namespace thetafsi {

/// Whether it has the steps of a voxel mask, or noise as strong.
bool has_staircases(const Surface& surface);

/// Taubin's filter, which damps ripples of a few triangles and hardly shrinks a tube. A rim is
/// smoothed as a curve, so a flat one stays in its plane.
void smooth(Surface& surface, int passes);

/// Fills the grooves that are too sharp for the size of their triangles, as at the apex of a fork.
void round_off_grooves(Surface& surface);

/// Draws in the needles that smoothing makes of single voxels on the surface.
void flatten_spikes(Surface& surface);

}  // namespace thetafsi
