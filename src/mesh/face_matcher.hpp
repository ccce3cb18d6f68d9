#pragma once

#include "mesh/region.hpp"

namespace thetafsi {

double shortest_edge(const Region& region, const Region::Face& face);

/// Nodes that are closer than this to those of the face are in the same place.
double match_tolerance(const Region& region, const Region::Face& face);

/// The point at `distance` outside the middle of the true, perhaps curved, face.
Point in_front_of(const Region& region, const Region::Face& face, double distance);

/// Finds a region's outer faces by the places of their nodes.
class FaceMatcher {
 public:
  struct Match {
    int face = -1;
    /// The region's node for each of those of the face that was sought.
    std::array<int, 6> nodes{};
  };

  explicit FaceMatcher(const Region& region);

  /// `face` is one of `owner`, which may be the region itself. No face matches itself.
  [[nodiscard]] Match find(const Region& owner, const Region::Face& face, double tolerance) const;

 private:
  const Region& region_;
  /// Along a direction that no mesh is aligned with.
  std::vector<std::pair<double, int>> sorted_;
};

}  // namespace thetafsi
