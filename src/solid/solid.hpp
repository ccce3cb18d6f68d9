#pragma once

#include "field/sub_problem.hpp"
#include "linalg/boundary_matrix.hpp"

namespace thetafsi {

/// Linear elastodynamics with P2 velocity and displacement, a spring term, and supports.
class Solid : public SubProblem {
 public:
  Solid(const Problem& problem, double robin);

  void recall_past(double size) override;
  void serialize(Archive& archive) override;
  [[nodiscard]] double energy() const override;

  /// At the end of the last step.
  [[nodiscard]] Input<double> displacement() const { return displacement_; }

  /// The displacement at t^{n+theta}: from the current unknowns, or as the paper first guesses it.
  void midstep_displacement(const Step& step, Span<double> result) const;
  void guessed_displacement(const Step& step, Span<double> result) const;

  /// The form of the linear law and the spring.
  [[nodiscard]] Form stiffness() const;

 protected:
  [[nodiscard]] Form form_for(double delta) const override;
  [[nodiscard]] Approximation approximate(const CellOperators<float>& operators, const Form& form,
                                          double delta) const override;
  void add_boundary_terms(Input<double> x, Span<double> y) const override;
  void add_boundary_terms(Input<float> x, Span<float> y) const override;
  void add_own_terms(const Step& step) override;
  void finish_own_fields(const Step& step, EnergyBalance& balance) override;
  virtual void compute_elastic_force(Span<double> force) const;

  template <class T>
  struct Supports {
    BoundaryMatrix<T> stiffness;
    BoundaryMatrix<T> damping;
  };

  Supports<double> supports_;
  Supports<float> narrow_supports_;
  Array<double> displacement_;
  Array<double> displacement_change_;
  Array<double> elastic_force_;
};

}  // namespace thetafsi
