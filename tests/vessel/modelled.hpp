#pragma once

#include <gmock/gmock.h>

#include "io/files.hpp"
#include "vessel/scan.hpp"
#include "vessel/vessel_model.hpp"

namespace thetafsi::test {

/// What `thetafsi vessel` makes of a surface in millimetres. It goes through a VTP file, which
/// keeps all digits.
inline VesselModel modelled(const Surface& surface, VesselOptions options = {},
                            const std::vector<double>& thickness = {}) {
  const TemporaryFolder folder;
  options.surface = folder.path() / "scan.vtp";
  if (options.units.empty()) options.units = "mm";
  write_surface(options.surface, surface, thickness);
  return model_vessel(options, [](const std::string&) {});
}

/// Of curved cells, by quadrature. It expects that none of them folds.
inline double volume_of(const VolumeMesh& mesh, const std::vector<Tetrahedron>& cells) {
  const std::vector<QuadraturePoint> rule = quadrature(3, 3);
  double volume = 0;
  double least = Box::huge;
  for (const Tetrahedron& cell : cells) {
    const NodePoints nodes = mesh.nodes(cell);
    for (const auto& [coordinates, weight] : rule) {
      const double local = cell_geometry(3, tangent_simplex(3, nodes, coordinates)).volume;
      volume += weight * local;
      least = std::min(least, local);
    }
  }
  EXPECT_GT(least, 0);
  return volume;
}

inline auto has_note(const std::string& part) {
  return ::testing::Contains(::testing::HasSubstr(part));
}

}  // namespace thetafsi::test
