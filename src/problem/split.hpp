#pragma once

#include "mesh/domain.hpp"
#include "ranks/sharing.hpp"

namespace thetafsi {

/// How one region lies on the ranks. The ids are the numbers of the whole region.
struct RegionSplit {
  Sharing cells;
  Sharing nodes;
  Sharing vertices;
  /// Of P2 vector fields; and of those followed by the pressure, in a fluid.
  Sharing vectors;
  Sharing unknowns;
  /// Those of Region::faces, which rise.
  std::vector<int> face_ids;
  /// For each boundary, of a vector at each of its prescribed nodes.
  std::vector<Sharing> prescribed;
};

/// How a rank's part of a problem fits into the whole. By default, it is the whole.
struct Split {
  /// The rank's own faces among some of a whole region.
  [[nodiscard]] std::vector<int> own_faces(Side side, const std::vector<int>& whole_faces) const {
    if (!ranks.are_several()) return whole_faces;
    const std::vector<int>& ids = regions[side].face_ids;
    std::vector<int> faces;
    for (const int id : whole_faces) {
      const auto found = std::lower_bound(ids.begin(), ids.end(), id);
      if (found != ids.end() && *found == id)
        faces.push_back(static_cast<int>(found - ids.begin()));
    }
    return faces;
  }

  [[nodiscard]] Sharing prescribed(Side side, int boundary) const {
    return ranks.are_several() ? regions[side].prescribed[boundary] : Sharing();
  }

  Ranks ranks;
  BothSides<RegionSplit> regions;
  /// Of vector fields on the rank's own faces of the interface. Its regions may touch the interface
  /// at further nodes.
  Sharing interface;
};

}  // namespace thetafsi
