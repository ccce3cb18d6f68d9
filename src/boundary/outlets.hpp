#pragma once

#include "core/step.hpp"
#include "linalg/archive.hpp"
#include "linalg/low_rank.hpp"
#include "problem/problem.hpp"

namespace thetafsi {

/// The resistance and Windkessel outlets. A capacitor takes the same theta step as the fluid, so
/// at t^{n+theta} each outlet's pressure is p0 + R Q. That puts a rank-one term into the matrix.
class Outlets {
 public:
  explicit Outlets(const Problem& problem);

  /// The indices of the case's boundaries that are outlets.
  static std::vector<int> boundaries_of(const CaseSpec& spec);
  /// A row for each outlet: the flux of a velocity and pressure vector through it.
  static HostMatrix flux_rows(const Problem& problem);
  /// The same, of the velocities that the constraints leave free.
  static HostMatrix free_flux_rows(const Problem& problem);
  /// R of each outlet, for a backward Euler step of length delta.
  static std::vector<double> resistances(const CaseSpec& spec, double delta);

  /// Gives an outlet the flux row of its moved faces, in both precisions.
  void move(int outlet, Input<double> row, Input<float> narrow_row);

  /// Sets the matrix, and adds the forces of p0 to the right side.
  void begin_step(const Step& step, Span<double> right_side);
  void add_terms(Input<double> x, Span<double> y) const { terms_.add(x, y); }
  void add_terms(Input<float> x, Span<float> y) const { narrow_terms_.add(x, y); }

  /// A bound on how fast the step's resistances stop a flow: their terms over the inertia.
  [[nodiscard]] double damping_rate() const;

  /// At t^{n+theta}, each capacitor's pressure times the root of its capacitance.
  [[nodiscard]] std::vector<double> midstep_state(Input<double> unknowns) const;

  /// Advances the capacitors, and returns the power of the outlets on the fluid.
  double finish_step(const Step& step, Input<double> unknowns);

  void serialize(Archive& archive);

 private:
  Outlets(const Problem& problem, const HostMatrix& rows);

  [[nodiscard]] double capacitor_pressure(int outlet, double flow) const;

  const CaseSpec& spec_;
  std::vector<int> boundaries_;
  RankOneTerms<double> terms_;
  RankOneTerms<float> narrow_terms_;
  /// The acceleration of each outlet's flow under a unit pressure, with the mass' diagonal alone.
  Eigen::VectorXd mobilities_;
  std::vector<double> resistances_;
  std::vector<double> pressures_without_flow_;
  std::vector<double> capacitor_pressures_;
};

}  // namespace thetafsi
