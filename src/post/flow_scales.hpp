#pragma once

#include "problem/problem.hpp"

namespace thetafsi {

/// What the data on a boundary of the fluid say of the flow there, before a run.
struct FlowScales {
  /// Among the case's boundaries.
  int boundary = 0;
  /// Hydraulic: that of a pipe, or the width of a channel. Planes of symmetry count as mirrors.
  double diameter = 0;
  /// Of the mean velocity through it; zero where only a pressure is given.
  double peak_reynolds = 0;
  double mean_reynolds = 0;
  /// For the period, or else for `frequency`. Zero for steady data.
  double womersley = 0;
  /// The root mean square of the data's angular frequencies, weighted by their power.
  double frequency = 0;
};

/// For each boundary that prescribes a flow, or a pressure that varies in time.
std::vector<FlowScales> flow_scales(const Problem& problem);

/// Why the mesh is likely to miss the wall shear stress of such a flow; empty if it is not.
std::vector<std::string> wall_mesh_warnings(const Problem& problem,
                                            const std::vector<FlowScales>& scales);

}  // namespace thetafsi
