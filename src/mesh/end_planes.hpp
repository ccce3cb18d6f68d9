#pragma once

#include "mesh/region.hpp"

namespace thetafsi {

/// Outer faces that hang together, such as one end of a vessel, with the plane that fits them.
struct EndPlane {
  std::vector<int> faces;
  /// The outward mean normal, of length 1. Only an end that is nearly flat has one.
  Point normal{};
  bool is_nearly_flat = false;
  /// The node that is farthest from the plane.
  Point farthest{};
};

/// Divides faces of the region where they do not touch, and at corners of about a right angle or
/// sharper.
std::vector<EndPlane> end_planes(const Region& region, const std::vector<int>& faces);

}  // namespace thetafsi
