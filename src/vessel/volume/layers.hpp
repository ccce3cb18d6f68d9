#pragma once

#include "vessel/remesh/lumen_surface.hpp"

namespace thetafsi {

/// Copies of the lumen's surface, with a layer of prisms between each and the next.
struct Prisms {
  /// From each point of the lumen's surface to the farthest copy.
  std::vector<Point> offsets;
  /// For each point, the share of that way at each copy, from 0 up to 1.
  std::vector<std::vector<double>> shares;

  [[nodiscard]] int count() const { return shares.empty() ? 0 : length(shares.front()) - 1; }
};

/// As many boundary layers as it takes to grow from the thickness `first` to the core's cells.
int boundary_layers_for(const LumenSurface& lumen, double first);

/// Layers that start with the thickness `first` or less, and grow inwards.
Prisms boundary_layers(const LumenSurface& lumen, int count, double first);

struct Wall : Prisms {
  /// At each point, over the nominal thickness.
  std::vector<double> kept;
};

/// Layers of equal thickness. The wall gives way where it would run into another branch.
Wall wall_layers(const LumenSurface& lumen, int count, const std::vector<double>& nominal,
                 Notes& notes);

}  // namespace thetafsi
