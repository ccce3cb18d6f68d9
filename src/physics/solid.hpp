#pragma once

#include "physics/sub_problem.hpp"

namespace thetafsi {

/// Linear elastodynamics with P2 velocity and displacement, and a spring term.
class Solid final : public SubProblem {
 public:
  Solid(const Problem& problem, double robin);

  void recall_past(double size) override;
  [[nodiscard]] double energy() const override;

  /// At the end of the last step.
  [[nodiscard]] Input<double> displacement() const { return displacement_; }

  /// The displacement at t^{n+theta}: from the current unknowns, or as the paper first guesses it.
  void midstep_displacement(const Step& step, Span<double> result) const;
  void guessed_displacement(const Step& step, Span<double> result) const;

 private:
  [[nodiscard]] Form stiffness() const;
  [[nodiscard]] Form form_for(double delta) const override;
  [[nodiscard]] Approximation approximate(const Form& form) const override;
  void add_own_terms(const Step& step) override;
  double finish_own_fields(const Step& step) override;

  Array<double> displacement_;
  Array<double> displacement_change_;
  Array<double> elastic_force_;
};

}  // namespace thetafsi
