#pragma once

#include <Eigen/Core>

#include "mesh/region.hpp"

namespace thetafsi {

/// The radial and the axial direction of a vessel's wall, found from its mesh. Both are continuous
/// but for their signs, and for single points in a fork.
///
/// The radial one is the normal at the nearest point of the wall's lining. The axial one is that
/// along which those normals vary least nearby.
class WallDirections {
 public:
  /// `lining` and `mirrors` list faces of the wall; the second are planes of symmetry. A wall in 2D
  /// is cut along its vessel if `is_channel`, and else across it. Keeps a reference to `wall`.
  WallDirections(const Region& wall, const std::vector<int>& lining,
                 const std::vector<int>& mirrors, bool is_channel);

  [[nodiscard]] Eigen::Vector3d radial(int cell, const Barycentric& at) const;
  /// At right angles to `radial`.
  [[nodiscard]] Eigen::Vector3d axial(int cell, const Barycentric& at,
                                      const Eigen::Vector3d& radial) const;

 private:
  const Region& wall_;
  bool is_channel_;
  /// By vertex: the normal n, and a local mean of n n'.
  std::vector<Eigen::Vector3d> normals_;
  std::vector<Eigen::Matrix3d> spreads_;
};

}  // namespace thetafsi
