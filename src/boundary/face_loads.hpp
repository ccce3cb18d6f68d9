#pragma once

#include "boundary/load.hpp"
#include "kernels/boundary/moving_faces.hpp"
#include "problem/problem.hpp"

namespace thetafsi {

/// The pressures and tractions on one side's boundaries. On a moving fluid, and as a pressure on a
/// wall of large displacements, they follow their faces.
class FaceLoads {
 public:
  FaceLoads(const Problem& problem, Side side);

  /// Adds those that stay with the undeformed faces.
  void add_fixed(double t, Span<double> load) const;
  /// Adds `factor` times the others, with the region's nodes at `positions`.
  void add_following(double t, Input<double> positions, double factor, Span<double> load) const;

 private:
  struct Follower {
    MovingFaces faces;
    SampledValue value;
    bool is_pressure;
    Array<double> forces;
  };

  std::vector<Load> fixed_;
  std::vector<Follower> followers_;
};

}  // namespace thetafsi
