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
  /// Whether the flow has moved far from the one that was followed last.
  [[nodiscard]] bool lags_behind(Input<double> convective_velocity) const;

  [[nodiscard]] LinearMap velocity_inverse() const;
  [[nodiscard]] PressureConvection on_pressure() const;

 private:
  const Problem& problem_;
  TransportBlock transport_;
  RankOneUpdate outlets_;
  std::optional<UpwindMatrix> pressure_convection_;
  Array<float> inverse_volumes_;
  Array<float> local_weights_;
  Array<float> local_;
  ComponentMatrix means_at_vertices_;
  Array<float> momentum_;
  double momentum_square_ = 0;
  Array<float> momentum_change_;
  Array<float> vertex_momentum_;
  Array<float> pressure_;
  /// From those to the share by which each vertex is more viscous than FluidSpec::viscosity.
  SparseMatrix<float> thickening_of_cells_;
  Array<float> thickening_;
};

}  // namespace thetafsi
