#pragma once

#include <optional>

#include "problem/wall_directions.hpp"
#include "problem/wall_model.hpp"

namespace thetafsi {

/// The circumferential, axial and radial directions of the materials with fibres: as the user gave
/// them, or else from the mesh.
class FiberAxes {
 public:
  /// Keeps references to all arguments.
  FiberAxes(const CaseSpec& spec, const Region& wall, const Conditions& conditions,
            const std::vector<int>& lining)
      : spec_(spec), wall_(wall), conditions_(conditions), lining_(lining) {}

  /// Turns the block's fibres from these axes to those of space. Throws an input error where there
  /// are no such axes.
  void orient(const MaterialSpec& material, CellBlock& block);
  /// Sets the block's part of WallModel::directions.
  void sample(const MaterialSpec& material, const CellBlock& block,
              std::array<std::vector<double>, 3>& directions);

 private:
  /// By columns. Zero if they are degenerate.
  [[nodiscard]] Eigen::Matrix3d at(const MaterialSpec& material, int cell,
                                   const Barycentric& where);
  [[nodiscard]] const WallDirections& found();

  const CaseSpec& spec_;
  const Region& wall_;
  const Conditions& conditions_;
  const std::vector<int>& lining_;
  std::optional<WallDirections> found_;
};

}  // namespace thetafsi
