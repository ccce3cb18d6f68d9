#pragma once

#include "kernels/element/form.hpp"
#include "linalg/low_rank.hpp"
#include "linalg/upwind_multigrid.hpp"
#include "problem/problem.hpp"

namespace thetafsi {

/// What convection adds to the fluid's matrix-free preconditioner. Its matrices are scalar and of
/// linear elements: for the pressure on the cells, and for the velocity on their pieces between the
/// P2 nodes. They follow the flow on the device.
class ConvectionBlock {
 public:
  ConvectionBlock(const Problem& problem, double robin);

  /// For this convective velocity, in a backward Euler step of length delta.
  void follow(Input<double> convective_velocity, double delta);

  [[nodiscard]] bool dominates() const { return dominates_; }

  /// An inverse of the velocity block: `symmetric` while that is near enough.
  [[nodiscard]] LinearMap velocity_inverse(const LinearMap& symmetric) const;
  /// The convection of the pressure whose integrals against the hat functions are given.
  [[nodiscard]] LinearMap on_pressure() const;

 private:
  ConvectionBlock(const Problem& problem, double robin, const TransportMatrices& on_cells);

  void solve_velocity(Input<float> b, Span<float> x) const;

  const Problem& problem_;
  UpwindMultigrid multigrid_;
  RankOneUpdate outlets_;
  Projection<float> projection_;
  UpwindMatrix pressure_convection_;
  Array<float> inverse_volumes_;
  Array<int> vertex_nodes_;
  Array<float> momentum_;
  Array<float> vertex_momentum_;
  Array<float> pressure_;
  bool dominates_ = false;
};

}  // namespace thetafsi
