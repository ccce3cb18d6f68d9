#pragma once

#include "field/cell_term.hpp"
#include "field/robin_term.hpp"
#include "kernels/operators/flow_cells.hpp"
#include "problem/sampled_value.hpp"

namespace thetafsi {

/// A flow with convection, by its own velocity or by that of its mesh; by quadrature. The cell loop
/// holds the old velocity and the body force, which the SUPG term needs. The old momentum is on
/// both sides of the equations, so that the right side still gives the size of the forces.
class ConvectedCells final : public CellTerm {
 public:
  ConvectedCells(const Discretization& site, const CellBatches& batches);

  [[nodiscard]] bool is_linear() const override { return false; }
  void compute_momentum(Input<double> x, Span<double> y) const override;
  void begin_step(Input<double> velocity, Input<double> momentum) override;
  void follow_mesh() override;
  void evaluate(double robin, Input<double> x, Span<double> y) const override;
  void linearize(double robin, Input<double> x, Span<double> y) override;
  void apply_jacobian(double robin, Input<float> v, Span<float> y) const override;
  void finish_jacobian(Input<float> v, Span<float> y) const override;
  void evaluate_solution(Input<double> x, Span<double> y) const override;
  void add_to_balance(Input<double> x, EnergyBalance& balance) const override;

  /// For the preconditioner; see FlowCells.
  [[nodiscard]] const CellBatches& batches() const { return cells_.batches(); }
  [[nodiscard]] Input<float> added_viscosities() const { return cells_.added_viscosities(); }
  void transport_matrices(Span<float> entries) const { cells_.transport_matrices(terms_, entries); }

 private:
  [[nodiscard]] FlowCells::Data data() const;
  void set_source();
  void add_momentum(Span<double> y) const;

  const Discretization& site_;
  const FluidSpec& fluid_;
  FlowCells cells_;
  /// On several ranks: the cells at the cuts, and the others.
  std::optional<std::array<CellBatches::Selection, 2>> divided_;
  FlowTerms terms_;
  RobinTerm<double> robin_;
  RobinTerm<float> narrow_robin_;
  Input<double> old_velocity_;
  Input<double> old_momentum_;
  std::optional<SampledValue> body_force_;
  /// The body force at the nodes, with room for a pressure of zero.
  Array<double> nodal_force_;
  /// The body force, plus density / delta times the old velocity.
  Array<double> source_;
  /// At the last linearisation, without the Robin term.
  Array<double> value_;
};

}  // namespace thetafsi
