#pragma once

#include "fem/strained_cell.hpp"
#include "field/cell_term.hpp"
#include "field/robin_term.hpp"
#include "kernels/operators/elastic_cells.hpp"

namespace thetafsi {

/// A wall of any laws, by quadrature. The right side holds the elastic forces at the step's start,
/// so this term is their change up to t^{n+theta}, plus the inertia.
class HyperelasticCells final : public CellTerm {
 public:
  explicit HyperelasticCells(const Discretization& site);

  /// For the displacement between steps, from which the next one counts. Returns the stored energy.
  [[nodiscard]] Deferred elastic_forces(Span<double> forces);

  [[nodiscard]] ElasticCells& laws() { return cells_; }
  /// Without the prestrain.
  [[nodiscard]] WallState linearized_state() const;

  [[nodiscard]] bool is_linear() const override { return is_linear_; }
  void compute_momentum(Input<double> x, Span<double> y) const override;
  void begin_step(Input<double> velocity, Input<double> momentum) override;
  void evaluate(double robin, Input<double> x, Span<double> y) const override;
  void linearize(double robin, Input<double> x, Span<double> y) override;
  void apply_jacobian(double robin, Input<float> v, Span<float> y) const override;
  void add_foresight(Span<double> y) const override { cells_.add_foresight(y); }
  [[nodiscard]] Deferred offset_norm() const override;

 private:
  /// It is valid until the next call.
  [[nodiscard]] Input<double> midstep_displacement(Input<double> velocity) const;

  const Discretization& site_;
  bool is_linear_;
  bool has_spring_;
  ElasticCells cells_;
  RobinTerm<double> robin_;
  RobinTerm<float> narrow_robin_;
  Array<double> midstep_displacement_;
  /// That of the last linearisation.
  Array<double> linearized_at_;
  /// Of the laws, at the step's start.
  Array<double> old_forces_;
  MassTerms mass_;
};

}  // namespace thetafsi
