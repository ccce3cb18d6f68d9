#pragma once

#include "kernels/laws/flow_terms.hpp"
#include "kernels/loops/cell_batches.hpp"

namespace thetafsi {

/// The Navier-Stokes equations on the moving, curved cells of a region. Vectors hold a velocity and
/// then a pressure.
class FlowCells {
 public:
  /// The terms of each linearisation must have this `thinning`.
  explicit FlowCells(const CellBatches& cells, const ShearThinning& thinning = {});

  /// P2 vector fields. Empty ones are zero.
  struct Data {
    Input<double> positions;
    Input<double> mesh_velocity;
    /// A force per volume.
    Input<double> source;
  };

  /// y = the equations' left side at x.
  void evaluate(const FlowTerms& terms, const Data& data, Input<double> x, Span<double> y) const;
  /// The same, and it stores at each point what the Jacobian needs.
  void linearize(const FlowTerms& terms, const Data& data, Input<double> x, Span<double> y);

  /// y = (density u, v) - (div u, q), for the velocity u.
  void momentum(double density, Input<double> positions, Input<double> u, Span<double> y) const;

  /// At the last linearisation: y = the Jacobian times v, and the power of viscosity and SUPG.
  void apply_jacobian(const FlowTerms& terms, Input<float> v, Span<float> y) const;
  [[nodiscard]] Deferred dissipation() const;
  /// Adds what some of the cells give to that product.
  void add_jacobian(const CellBatches::Selection& some, const FlowTerms& terms, Input<float> v,
                    Span<float> y) const;
  /// There too, the mean of what thinning adds to the viscosity in each cell; empty without it.
  [[nodiscard]] Input<float> added_viscosities() const {
    return mean_viscosities_.first(mean_viscosities_.empty() ? 0 : cells_.count());
  }
  /// There too, for SchwarzMatrix: the part of the Jacobian that acts alike on each component of
  /// the velocity.
  void transport_matrices(const FlowTerms& terms, Span<float> entries) const;

  [[nodiscard]] const CellBatches& batches() const { return cells_; }

 private:
  void integrate_jacobian(const FlowTerms& terms, Input<float> v, Input<int> groups) const;
  void integrate(const FlowTerms& terms, const Data& data, Input<double> x,
                 Linearization linearization, Span<double> y) const;

  CellBatches cells_;
  Array<float> states_;
  Array<float> viscosities_;
  Array<float> mean_viscosities_;
  Array<double> dissipations_;
  Array<double> results_;
  Array<float> narrow_results_;
};

}  // namespace thetafsi
