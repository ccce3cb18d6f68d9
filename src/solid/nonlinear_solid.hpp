#pragma once

#include "boundary/robin_term.hpp"
#include "field/folding.hpp"
#include "kernels/operators/elastic_cells.hpp"
#include "linalg/renewed_factors.hpp"
#include "solid/solid.hpp"

namespace thetafsi {

/// A St Venant-Kirchhoff wall. The right side keeps the forces at the step's start, so the system
/// is their change up to t^{n+theta}, plus the inertia.
class NonlinearSolid final : public Solid {
 public:
  NonlinearSolid(const Problem& problem, double robin);

  void extrapolate_guess(const Step& step, double ahead) override;
  void check_end(const Step& step) const override;
  void serialize_preconditioner(Archive& archive) override;
  [[nodiscard]] double energy() const override;

  [[nodiscard]] bool is_linear() const override { return false; }
  void prepare_correction() const override;
  [[nodiscard]] double base_norm() const override;

 private:
  NonlinearSolid(const Problem& problem, double robin, const CellBatches& cells);

  [[nodiscard]] Approximation approximate(const CellOperators<float>& operators, const Form& form,
                                          double delta) const override;
  void apply_form(const Form& form, Input<double> x, Span<double> y) const override;
  void apply_form(const Form& form, Input<float> x, Span<float> y) const override;
  [[nodiscard]] Input<double> load_positions() const override {
    return positions_after(0, unknowns_);
  }
  using Solid::add_boundary_terms;
  void add_boundary_terms(Input<double> x, Span<double> y) const override;
  void finish_own_fields(const Step& step, EnergyBalance& balance) override;
  void compute_elastic_force(Span<double> force) const override;

  /// Of the nodes, a time after the step's start. They are valid until the next call.
  [[nodiscard]] Input<double> positions_after(double time, Input<double> velocity) const;
  /// Adds `factor` times the change of the pressures' forces that the velocity makes.
  void add_load_change(Input<double> velocity, double factor, Span<double> y) const;

  Array<double> undeformed_;
  mutable ElasticCells cells_;
  FoldGuard guard_;
  RobinTerm<double> robin_;
  RobinTerm<float> narrow_robin_;
  Array<double> moved_;
  /// The law's forces and energy at the end of the last step.
  Array<double> stress_force_;
  mutable double stored_energy_ = 0;
  std::shared_ptr<RenewedFactors> factors_;
};

}  // namespace thetafsi
