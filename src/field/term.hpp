#pragma once

#include "field/discretization.hpp"
#include "linalg/archive.hpp"
#include "linalg/host_matrix.hpp"

namespace thetafsi {

struct WallState;

/// A part of a field's equations F(x) = b for the current step, besides its cells: a load, an
/// outlet, a support. It overrides what it has, and adds to the vectors that it is given.
/// On several ranks, it gets summed unknowns and gives its rank's share of forces and energies.
class Term {
 public:
  Term() = default;
  Term(const Term&) = delete;
  Term& operator=(const Term&) = delete;
  virtual ~Term() = default;

  virtual void begin_step() {}
  /// After the fluid's mesh has moved.
  virtual void follow_mesh() {}

  /// Its part of b: outer forces, whose work the field counts; and anything else.
  virtual void add_load(Span<double> /*load*/) const {}
  virtual void add_to_right_side(Span<double> /*b*/) const {}

  /// Its part of F; see Operator. One term that is not linear makes the field take Newton's method.
  [[nodiscard]] virtual bool is_linear() const { return true; }
  virtual void evaluate(Input<double> /*x*/, Span<double> /*y*/) const {}
  virtual void linearize(Input<double> x, Span<double> y) { evaluate(x, y); }
  virtual void apply_jacobian(Input<float> /*v*/, Span<float> /*y*/) const {}

  /// Whether its Jacobian couples only nodes of one cell. Preconditioners take the others apart.
  [[nodiscard]] virtual bool is_sparse() const { return true; }
  /// Its symmetric Jacobian in a backward Euler step of length delta, for the wall's
  /// preconditioner.
  virtual void add_to_matrix(double /*delta*/, HostMatrix& /*matrix*/) const {}
  /// Likewise for one that changes with the wall's state, times `rate`.
  virtual void add_load_stiffness(const WallState& /*state*/, double /*rate*/,
                                  HostMatrix& /*matrix*/) const {}
  /// What it adds to Operator::scaled_jacobian_norm.
  [[nodiscard]] virtual double scaled_jacobian_norm() const { return 0; }

  /// The step stands, with the solution x. Advances its own state, and adds its work and
  /// dissipation.
  virtual void finish_step(Input<double> /*x*/, EnergyBalance& /*balance*/) {}
  /// Between steps.
  [[nodiscard]] virtual Deferred stored_energy() const { return 0; }
  virtual void serialize(Archive& /*archive*/) {}
};

}  // namespace thetafsi
