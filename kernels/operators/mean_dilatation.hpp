#pragma once

#include "kernels/operators/wall_block.hpp"

namespace thetafsi {

/// The forces of the excess bulk modulus, which acts on each cell's mean dilatation. That is a
/// mixed form with a constant pressure in each cell, which is eliminated there.
///
/// The law's own loop takes `pressures()` as a tension, which gives their forces and their
/// geometric stiffness.
class MeanDilatation {
 public:
  explicit MeanDilatation(const WallBlock& block);

  /// Sets `pressures()` and `energies()`, and in a linearisation `foresight()`. `before` is the
  /// displacement of the last linearisation, from which a Newton step has led here.
  void measure(const WallBlock& block, Input<double> displacement, Input<double> before,
               Linearization linearization) const;
  /// Leaves the forces of `foresight()` in the block's results, for the last linearisation.
  void integrate_foresight(const WallBlock& block, Input<double> displacement) const;
  /// Leaves in the block's narrow results the change of the forces by the pressures' change.
  void apply_jacobian(const WallBlock& block, double rate, Input<float> v) const;

  /// By cell, for a bulk modulus of 1.
  [[nodiscard]] Input<double> pressures() const { return pressures_; }
  [[nodiscard]] Input<double> energies() const { return energies_; }
  /// At each point, the tension that the Newton step foresaw, less the true one. The geometric
  /// stiffness takes the first, as it would in a mixed form: the true one has the step's error of
  /// second order times the bulk modulus, and would soon make the Jacobian indefinite.
  [[nodiscard]] Input<double> foresight() const { return foresight_; }

 private:
  Array<double> pressures_;
  Array<double> energies_;
  Array<double> foresight_;
  /// At the last linearisation: the stiffness, and the dilatation's derivative by the nodes.
  Array<float> slopes_;
};

}  // namespace thetafsi
