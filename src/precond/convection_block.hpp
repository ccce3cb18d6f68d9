#pragma once

#include "linalg/low_rank.hpp"
#include "precond/pressure_block.hpp"
#include "precond/transport_block.hpp"

namespace thetafsi {

/// The parts of a convected flow's preconditioner that follow the flow: the inverse of the velocity
/// block with its outlets, and the convection of the pressure.
class ConvectionBlock {
 public:
  ConvectionBlock(const Problem& problem, double robin, const CellBatches& cells,
                  TransportBlock::CellEntries cell_entries);

  /// For this convective velocity, in a backward Euler step of length delta. `added_viscosities`
  /// is empty, or has what shear thinning adds in each cell.
  void follow(Input<double> convective_velocity, Input<float> added_viscosities, double delta);
  /// It is positive if the flow has moved far from the one that was followed last.
  [[nodiscard]] Deferred excess_lag(Input<double> convective_velocity) const;

  [[nodiscard]] LinearMap velocity_inverse() const;
  [[nodiscard]] PressureConvection on_pressure() const;

 private:
  const Problem& problem_;
  Space vectors_;
  Sharing vertices_;
  TransportBlock transport_;
  RankOneUpdate outlets_;
  /// It holds more vertices than the rank does, and so does its product.
  std::optional<UpwindMatrix> pressure_convection_;
  Handover momentum_handover_;
  Handover pressure_handover_;
  Array<float> carried_;

  Array<float> inverse_volumes_;
  Array<float> local_weights_;
  Array<float> local_;
  ComponentMatrix means_at_vertices_;
  Array<float> momentum_;
  Deferred momentum_square_;
  Array<float> momentum_change_;
  Array<float> vertex_momentum_;
  Array<float> pressure_;
  /// From those to the share by which each vertex is more viscous than FluidSpec::viscosity.
  SparseMatrix<float> thickening_of_cells_;
  Array<float> thickening_;
};

}  // namespace thetafsi
