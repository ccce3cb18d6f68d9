#pragma once

#include "boundary/inflow_terms.hpp"
#include "boundary/robin_term.hpp"
#include "fluid/fluid.hpp"
#include "kernels/operators/flow_cells.hpp"
#include "linalg/renewed_factors.hpp"
#include "precond/convection_block.hpp"

namespace thetafsi {

/// A flow with convection, by its own velocity or by that of its mesh. The cell loop holds the old
/// velocity and the body force, which upwinding needs. The old momentum is on both sides, so that
/// the right side still gives the size of the forces.
class NonlinearFluid : public Fluid {
 public:
  NonlinearFluid(const Problem& problem, double robin);

  void begin_step(const Step& step) override;
  void serialize_preconditioner(Archive& archive) override;

  [[nodiscard]] bool is_linear() const override { return false; }
  [[nodiscard]] bool needs_descent() const override { return true; }
  void prepare_correction() const override;

 protected:
  [[nodiscard]] Approximation approximate(const CellOperators<float>& operators, const Form& form,
                                          double delta) const override;
  void apply_form(const Form& form, Input<double> x, Span<double> y) const override;
  void apply_form(const Form& form, Input<float> x, Span<float> y) const override;
  void add_boundary_terms(Input<double> x, Span<double> y) const override;
  void add_boundary_terms(Input<float> x, Span<float> y) const override;
  void finish_own_fields(const Step& step, EnergyBalance& balance) override;
  [[nodiscard]] double dissipation() const override;

  /// Takes up the mesh at t^{n+theta}, with the loads on it. Keeps references to both arguments.
  void place(Input<double> positions, Input<double> mesh_velocity);
  /// y = [density M u; -B u] on a mesh, for x = [u; 0].
  void apply_mass(double density, Input<double> positions, Input<double> x, Span<double> y) const;

  CellBatches batches_;
  Array<double> undeformed_;

 private:
  [[nodiscard]] FlowTerms terms() const;
  /// Of the flow x. It is valid until the next call.
  [[nodiscard]] Input<double> carrier(Input<double> x) const;
  void set_source();

  mutable FlowCells cells_;
  FlowCells::Data data_;
  InflowTerms inflow_;
  RobinTerm<double> robin_;
  RobinTerm<float> narrow_robin_;
  /// The body force at the nodes, with room for a pressure of zero.
  std::optional<SampledValue> force_;
  Array<double> nodal_force_;
  Array<double> source_;
  Array<double> carrier_;
  /// One of these two, for the preconditioner.
  std::shared_ptr<RenewedFactors> factors_;
  std::unique_ptr<ConvectionBlock> convection_;
  /// Krylov solves in this step.
  mutable unsigned corrections_ = 0;
};

}  // namespace thetafsi
