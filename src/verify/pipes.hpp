#pragma once

// Quarters of a pipe along z, from z = 0 to its length, between the planes x = 0 and y = 0.

#include "mesh/mesh.hpp"

namespace thetafsi {

inline constexpr double pipe_radius = 0.5;

/// Of length 1, by Gmsh with cells of about `size`. With `inner` above 0 it is hollow, and its
/// region is "solid"; otherwise "fluid".
Mesh quarter_pipe(double inner, double outer, double size, int order = 2);

/// Prisms along the wall, split into tetrahedra.
struct PipeLayers {
  /// Cells around the quarter, and along the pipe.
  int around = 0;
  int along = 0;
  int count = 0;
  /// The thickness of the layer at the wall, and its growth from layer to layer.
  double first = 0;
  double growth = 1;
  bool is_curved = false;
  double length = 1;
  /// Above 0, the region "solid" lies around the "fluid".
  double wall_thickness = 0;
};

Mesh layered_pipe(const PipeLayers& layers);

/// A rigid pipe of length 1 with the same profile at both ends. The flow rate is the whole pipe's,
/// and a Womersley profile has the period 1.
CaseSpec pipe_case(const std::string& flow_rate, Profile profile);

}  // namespace thetafsi
