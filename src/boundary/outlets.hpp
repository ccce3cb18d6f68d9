#pragma once

#include "boundary/circuit.hpp"
#include "field/moved_flux.hpp"
#include "field/term.hpp"
#include "linalg/low_rank.hpp"

namespace thetafsi {

/// All boundaries that have a Circuit. That takes the same theta step as the fluid, so at
/// t^{n+theta} each outlet's pressure is p0 + R Q. This puts a term of rank one into the matrix.
class Outlets final : public Term {
 public:
  explicit Outlets(const Discretization& site);

  /// The indices of the case's boundaries that are outlets.
  static std::vector<int> boundaries_of(const CaseSpec& spec);
  static std::vector<std::unique_ptr<Circuit>> circuits_of(const CaseSpec& spec);
  /// A row for each outlet: the flux of a velocity and pressure vector through it.
  static HostMatrix flux_rows(const Problem& problem);
  /// The same, of the velocities that the constraints leave free.
  static HostMatrix free_flux_rows(const Problem& problem);
  /// R of each outlet, for a backward Euler step of length delta.
  static std::vector<double> resistances(const CaseSpec& spec, double delta);

  /// Between steps. The preconditioners stay those of the case's circuits.
  void replace(std::vector<std::unique_ptr<Circuit>> circuits) { circuits_ = std::move(circuits); }
  [[nodiscard]] Circuit::State& state(int outlet) { return states_[outlet]; }

  void begin_step() override;
  void follow_mesh() override;
  void add_to_right_side(Span<double> b) const override;
  void evaluate(Input<double> x, Span<double> y) const override { terms_.add(x, y); }
  void apply_jacobian(Input<float> v, Span<float> y) const override { narrow_terms_.add(v, y); }
  [[nodiscard]] bool is_sparse() const override { return false; }
  [[nodiscard]] double scaled_jacobian_norm() const override;
  void finish_step(Input<double> x, EnergyBalance& balance) override;
  void serialize(Archive& archive) override;

  /// At t^{n+theta}, each capacitor's pressure times the root of its capacitance.
  [[nodiscard]] std::vector<double> midstep_state(Input<double> unknowns) const;
  [[nodiscard]] int state_size() const;

 private:
  Outlets(const Discretization& site, const HostMatrix& rows);

  const Discretization& site_;
  std::vector<std::unique_ptr<Circuit>> circuits_;
  RankOneTerms<double> terms_;
  RankOneTerms<float> narrow_terms_;
  /// These two are there only if the mesh moves.
  std::vector<MovedFlux> moved_fluxes_;
  Array<float> narrow_row_;
  /// The acceleration of each outlet's flow under a unit pressure, with the mass' diagonal alone.
  Eigen::VectorXd mobilities_;
  std::vector<double> resistances_;
  std::vector<double> pressures_without_flow_;
  /// Their negatives. Each move of the mesh needs them again.
  Array<double> tractions_;
  std::vector<Circuit::State> states_;
};

}  // namespace thetafsi
