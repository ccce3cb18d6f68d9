#pragma once

#include <optional>

#include "boundary/mean_pressure_constraint.hpp"
#include "boundary/outlets.hpp"
#include "field/midstep_series.hpp"
#include "field/sub_problem.hpp"

namespace thetafsi {

class MeshMotion;

/// Stokes flow with P2 velocity and P1 pressure.
class Fluid : public SubProblem {
 public:
  Fluid(const Problem& problem, double robin);

  void extrapolate_guess(const Step& step, double ahead) override;
  void serialize(Archive& archive) override;
  [[nodiscard]] double scaled_norm() const override {
    return 1 + (outlets_ ? step_.delta() * outlets_->damping_rate() : 0);
  }

  /// At the end of the last step, by vertex.
  [[nodiscard]] Input<double> pressure() const { return pressure_; }

  /// At t^{n+theta} of the last step, the fluid's force on its boundary, node by node: the residual
  /// of the momentum equation in the cells. Empty after a step too short to tell them.
  [[nodiscard]] Input<double> midstep_forces() const {
    return midstep_forces_.first(has_midstep_forces_ ? vector_size_ : 0);
  }
  /// The same at the step's end. Empty unless a probe needs them.
  [[nodiscard]] Input<double> boundary_forces() const { return boundary_forces_; }

  /// Whether the initial velocity has the divergence that the problem asks for.
  [[nodiscard]] bool starts_with_right_divergence() const;

  /// Null unless the domain moves.
  [[nodiscard]] virtual const MeshMotion* mesh() const { return nullptr; }
  /// Moves such a domain to t^{n+theta}, for the wall's velocity on the interface. That changes the
  /// system, its right side and the unknowns.
  virtual void follow_wall(Input<double> /*velocity*/) {}

  /// Null if there are none.
  [[nodiscard]] const Outlets* outlets() const { return outlets_ ? &*outlets_ : nullptr; }

  /// y = the system's terms for a pressure without a velocity, on the undeformed mesh.
  void pressure_forces(Input<double> pressure, Span<double> y) const;

 protected:
  [[nodiscard]] Form form_for(double delta) const override;
  [[nodiscard]] Approximation approximate(const CellOperators<float>& operators, const Form& form,
                                          double delta) const override;
  void add_boundary_terms(Input<double> x, Span<double> y) const override;
  void add_boundary_terms(Input<float> x, Span<float> y) const override;
  void add_own_terms(const Step& step) override;
  void finish_own_fields(const Step& step, EnergyBalance& balance) override;
  /// The power that the flow at t^{n+theta} loses.
  [[nodiscard]] virtual double dissipation() const;

  std::optional<Outlets> outlets_;

 private:
  void record_midstep(const Step& step);

  std::optional<Load> divergence_;
  std::optional<MeanPressureConstraint> sealed_;
  MidstepSeries pressures_;
  Array<double> pressure_;
  Array<double> midstep_forces_;
  bool has_midstep_forces_ = false;
  std::optional<MidstepSeries> force_series_;
  Array<double> boundary_forces_;
};

}  // namespace thetafsi
