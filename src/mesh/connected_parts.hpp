#pragma once

#include <functional>

#include "mesh/region.hpp"

namespace thetafsi {

/// What cells must share to hang together. A vertex passes a pressure on, but no flow or moment.
enum class Link { vertex, face };

/// Calls `visit` with the two cells of each inner face.
void for_each_inner_face(const Region& region, const std::function<void(int, int)>& visit);

struct ConnectedParts {
  ConnectedParts() = default;
  ConnectedParts(const Region& region, Link link);

  [[nodiscard]] int count() const { return length(bounds); }
  /// "the fluid's part from (0, 2) to (4, 3)", or "the fluid" if it is all of it.
  [[nodiscard]] std::string name(int part, Side side, int dim) const;

  std::vector<int> of_cell;
  /// One of the parts, where they meet.
  std::vector<int> of_node;
  std::vector<int> of_vertex;
  /// By part.
  std::vector<Box> bounds;
  std::vector<double> volumes;
};

}  // namespace thetafsi
