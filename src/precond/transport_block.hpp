#pragma once

#include "kernels/algebra/transfer.hpp"
#include "kernels/boundary/face_entries.hpp"
#include "kernels/operators/schwarz_matrix.hpp"
#include "linalg/upwind_multigrid.hpp"
#include "problem/problem.hpp"

namespace thetafsi {

/// An approximate inverse of a convected flow's velocity block. It takes the components apart, and
/// so needs one scalar P2 matrix, which follows the flow on the device. A Schwarz method smooths on
/// that, around a cycle of upwinded multigrid on the vertices.
class TransportBlock {
 public:
  /// Writes each cell's matrix; see SchwarzMatrix.
  using CellEntries = std::function<void(Span<float>)>;

  TransportBlock(const Problem& problem, double robin, const CellBatches& cells,
                 CellEntries cell_entries);

  /// `mass` is the density over the step. A momentum is the density times the convective velocity.
  /// For `thickening`, see UpwindMatrix. Those at the vertices are in shares.
  void follow(double mass, Input<float> momentum, Input<float> vertex_momentum,
              Input<float> thickening) const;

  void operator()(Input<float> b, Span<float> x) const;

 private:
  /// In shares. It is valid until the next call.
  [[nodiscard]] Span<float> residual(Input<float> b, Span<float> x) const;

  CellEntries cell_entries_;
  SchwarzMatrix fine_;
  /// Of vector fields, and of the entries of that matrix.
  Sharing vectors_;
  Sharing entries_;
  FaceEntries faces_;
  DegreeTransfer transfer_;
  UpwindMultigrid coarse_;
  Projection<float> projection_;
  Projection<float> coarse_projection_;
  Array<float> residual_;
  Array<float> coarse_b_;
  Array<float> coarse_x_;
};

}  // namespace thetafsi
