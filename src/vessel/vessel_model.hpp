#pragma once

#include "case/waveform.hpp"
#include "vessel/openings.hpp"
#include "vessel/options.hpp"
#include "vessel/volume/volume_mesh.hpp"

namespace thetafsi {

/// All that `thetafsi vessel` makes of a surface. Lengths are in the surface's units.
struct VesselModel {
  RelativeSize size;
  LumenSurface lumen;
  std::vector<NamedEnd> openings;
  Waveform inflow;
  int boundary_layers = 0;
  /// Empty for a rigid vessel.
  std::string wall_thickness;
  /// At each point of the lumen: the thickness, and its share of the nominal one.
  std::vector<double> thicknesses;
  std::vector<double> kept_thicknesses;
  VolumeMesh mesh;
  Notes notes;
};

/// Throws a SurfaceDefect for what it cannot mend, and an input error for bad files and options.
VesselModel model_vessel(const VesselOptions& options, const Announce& announce);

}  // namespace thetafsi
