#pragma once

#include "field/discretization.hpp"

namespace thetafsi {

/// The integrals over a field's cells, which are the bulk of its equations F(x) = b. It overwrites
/// the vectors that it is given. It includes robin (x, v) on the interface, since the linear cell
/// loops take that along for free. Like a Term, it gives its rank's shares.
class CellTerm {
 public:
  CellTerm() = default;
  CellTerm(const CellTerm&) = delete;
  CellTerm& operator=(const CellTerm&) = delete;
  virtual ~CellTerm() = default;

  [[nodiscard]] virtual bool is_linear() const = 0;

  /// y = [density M u; -B u] for x = [u; 0], on the cells as they are between steps.
  virtual void compute_momentum(Input<double> x, Span<double> y) const = 0;

  /// The arguments are those at the step's start, and stay valid throughout it.
  virtual void begin_step(Input<double> velocity, Input<double> momentum) = 0;
  /// After the fluid's mesh has moved.
  virtual void follow_mesh() {}

  /// See Operator.
  virtual void evaluate(double robin, Input<double> x, Span<double> y) const = 0;
  virtual void linearize(double robin, Input<double> x, Span<double> y) { evaluate(robin, x, y); }
  virtual void apply_jacobian(double robin, Input<float> v, Span<float> y) const = 0;
  /// That may leave cells which have no node of another rank. This adds them, while the ranks
  /// exchange the rest.
  virtual void finish_jacobian(Input<float> /*v*/, Span<float> /*y*/) const {}
  virtual void add_foresight(Span<double> /*y*/) const {}
  [[nodiscard]] virtual Deferred offset_norm() const { return 0; }

  /// As `evaluate` without the Robin term, for the step's solution x. The last linearisation is
  /// there.
  virtual void evaluate_solution(Input<double> x, Span<double> y) const { evaluate(0, x, y); }
  /// Adds the step's dissipation and work, for its solution x.
  virtual void add_to_balance(Input<double> /*x*/, EnergyBalance& /*balance*/) const {}
};

}  // namespace thetafsi
